import { ensureBuilt, ensureInstalled, runTool } from "./project.mjs";

await ensureInstalled();
await ensureBuilt();
process.exitCode = (await runTool("playwright", ["test", "--config", "e2e/package", ...process.argv.slice(2)])) ? 0 : 1;
