import { rmSync, writeFileSync } from "node:fs";
import { buildStamp, ensureInstalled, fail, hashSources, readJson, root, runTool } from "./project.mjs";

process.chdir(root);
await ensureInstalled();
const sources = hashSources(root);
rmSync("dist", { recursive: true, force: true });

const { build } = await import("esbuild");
await build({
  absWorkingDir: root,
  entryPoints: ["cli/gatehouse.ts"],
  outdir: "dist",
  bundle: true,
  // Each command loads only its own code.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // The rest is compiled in. That includes Auth.js, whose optional peers would clash with our nodemailer and
  // SimpleWebAuthn in an installed package, where `overrides` does not apply.
  external: Object.keys(readJson("package.json").dependencies),
  alias: { "server-only": "./node_modules/server-only/empty.js" },
}).catch(() => fail("Building the server failed; the errors are above."));

if (!(await runTool("next", ["build"], { NODE_ENV: "production" }))) {
  fail("Building the pages failed; the errors are above.");
}
writeFileSync(buildStamp, sources);
