import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { makeTempFolder } from "@/test/temp-folder";

const model = (matcher) => `[request_definition]\nr = sub, obj, act\n[policy_definition]\np = sub, obj, act
[policy_effect]\ne = some(where (p.eft == allow))\n[matchers]\nm = ${matcher} && r.obj == p.obj && r.act == p.act`;
const files = {
  "acl.conf": Buffer.from(`\uFEFF${model("r.sub == p.sub").replaceAll("\n", "\r\n")}`, "utf16le"),
  "acl.csv": Buffer.from("type;sub;obj;act\r\np;zoë;wiki;read;;\r\n", "latin1"),
  "abac.conf": model("eval(p.sub)"),
  "abac.csv": "p, r.sub.Age >= 18, bar, enter",
  "short.csv": "p, ana, wiki, read\np, ben, wiki",
};

const folder = await makeTempFolder();
afterAll(folder.remove);
beforeAll(async () => {
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder.path, name), content);
  const outfile = path.join(folder.path, "gatehouse.mjs");
  await build({
    entryPoints: ["cli/gatehouse.ts"],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    plugins: [onlyEnforce],
  });
});

/** Leaves the other commands out of the bundle, which also shows that this one needs none of them. */
const onlyEnforce = {
  name: "only-enforce",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\// }, ({ kind, path }) =>
      kind === "dynamic-import" && path !== "./enforce" ? { external: true } : undefined,
    ),
};

const enforce = (line) =>
  spawnSync(process.execPath, ["gatehouse.mjs", "enforce", ...line.split(" ")], { cwd: folder.path, encoding: "utf8" });

test.each([
  ["-m acl.conf -p acl.csv zoë wiki read", true, ["zoë", "wiki", "read"]],
  ["-m acl.conf -p acl.csv -- -h wiki read", false, []],
  ['--model abac.conf --policy abac.csv {"Age":30} bar enter', true, ["r.sub.Age >= 18", "bar", "enter"]],
  ['-m abac.conf -p abac.csv {"Age":9} bar enter', false, []],
])("%s is answered", (line, allow, explain) => {
  expect(enforce(line)).toMatchObject({ status: 0, stdout: `${JSON.stringify({ allow, explain })}\n` });
});

test.each([
  ["-m acl.conf -p short.csv ana wiki read", "short.csv, line 2: A p row has 3 values"],
  ["-m none.conf -p acl.csv ana wiki read", "none.conf: There is no such file"],
  ["-m acl.conf ana wiki read", "Give the policy with -p"],
  ["-m acl.conf -p acl.csv ana wiki", "A request has 3 values"],
])("%s is refused", (line, message) => {
  expect(enforce(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
