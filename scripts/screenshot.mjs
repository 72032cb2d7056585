import { ensureBuilt, ensureInstalled, runTool } from "./project.mjs";

await ensureInstalled();
await ensureBuilt();
process.exitCode = (await runTool("playwright", ["test", "--config", "e2e/manual/playwright.config.ts"])) ? 0 : 1;
