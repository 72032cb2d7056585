import { spawnSync } from "node:child_process";
import { symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { startEmbedded } from "@/db/embedded";
import manifest from "@/package.json";
import { makeTempFolder } from "@/test/temp-folder";

test("the command imports with no server, and beside one that holds the data folder", async () => {
  const folder = await makeTempFolder();
  onTestFinished(folder.remove);
  const inFolder = (name) => path.join(folder.path, name);
  await symlink(path.resolve("node_modules"), inFolder("node_modules"));
  await build({
    entryPoints: ["cli/gatehouse.ts"],
    outdir: folder.path,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: Object.keys(manifest.dependencies),
    alias: { "server-only": "./node_modules/server-only/empty.js" },
    define: { "import.meta.dirname": JSON.stringify(path.resolve("dist")) },
  });
  const env = { PATH: process.env.PATH, GATEHOUSE_DATA_DIR: inFolder("data") };
  const gatehouse = (...args) =>
    spawnSync(process.execPath, ["gatehouse.mjs", "import", ...args], { cwd: folder.path, env, encoding: "utf8" });
  const save = (...names) =>
    writeFile(inFolder("init.json"), JSON.stringify({ users: names.map((name) => ({ owner: "built-in", name })) }));

  await save("ana");
  expect(gatehouse("init.json")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Created\n  users built-in/ana\n"),
    stderr: expect.stringContaining("100% users"),
  });

  const server = await startEmbedded(env.GATEHOUSE_DATA_DIR);
  onTestFinished(server.stop);
  await save("ana", "ben");
  expect(gatehouse("init.json", "--dry-run").stdout).toContain("Would create\n  users built-in/ben\n\n");
  expect(gatehouse("gone.json")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^gone.json cannot be read/),
  });
});
