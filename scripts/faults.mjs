import { ensureBuilt, ensureInstalled, run } from "./project.mjs";

await ensureInstalled();
await ensureBuilt();
const args = ["--import", "tsx", "test/faults/main.ts", ...process.argv.slice(2)];
process.exitCode = (await run(process.execPath, args)) ? 0 : 1;
