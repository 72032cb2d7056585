import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { ensureBuilt, ensureInstalled, fail, root, run } from "./project.mjs";

process.chdir(root);
const known = readdirSync("bench/subjects").map((file) => path.basename(file, ".ts"));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) fail(`There is no benchmark named ${unknown}. Choose from ${known.join(", ")}.`);

await ensureInstalled();
rmSync("bench/dist", { recursive: true, force: true });

// Bundled as the server is. tsx names every closure as it is made, which would be measured too.
const { build } = await import("esbuild");
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["bench/*.ts", ...names.map((name) => `bench/subjects/${name}.ts`)],
  outdir: "bench/dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  packages: "external",
  metafile: true,
}).catch(() => fail("Building the benchmarks failed; the errors are above."));

if ("bench/harness/gatehouse.ts" in metafile.inputs) await ensureBuilt();
process.exitCode = (await run(process.execPath, ["bench/dist/main.js", ...names])) ? 0 : 1;
