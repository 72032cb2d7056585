import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism, cpus } from "node:os";
import { holds, toMarkdown, type Comparison } from "./harness/report";

const results: Comparison[] = [];
const failed: string[] = [];

// A process each, so that no subject inherits another's heap or compiled code.
for (const name of process.argv.slice(2)) {
  console.error(`Measuring ${name}…`);
  const child = fork(new URL("worker.js", import.meta.url), [name], { execArgv: ["--expose-gc"] });
  child.on("message", (comparison) => results.push(comparison as Comparison));
  const [status] = (await once(child, "close")) as [number | null];
  if (status !== 0) failed.push(name);
}

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${process.platform}, Node ${process.versions.node}`;
console.log(`\n${toMarkdown(results)}\n\nMeasured on ${machine}, in ${Math.round(process.uptime())} s.`);
if (failed.length > 0) console.error(`Did not finish: ${failed.join(", ")}. The errors are above.`);
process.exitCode = failed.length === 0 && results.every(holds) ? 0 : 1;
