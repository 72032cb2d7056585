import { rmSync } from "node:fs";
import path from "node:path";
import { ensureBuilt, ensureInstalled, root, runTool } from "./project.mjs";

rmSync(path.join(root, "test-results"), { recursive: true, force: true });
await ensureInstalled();
const report = ["--reporter=default", "--reporter=json", "--outputFile.json=test-results/vitest.json"];
const unitPassed = await runTool("vitest", ["run", ...report]);
await ensureBuilt();
const browserPassed = await runTool("playwright", ["test"]);
process.exitCode = unitPassed && browserPassed ? 0 : 1;
