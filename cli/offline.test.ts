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
  "pass.csv": "zoë, wiki, read, allow\nben, wiki, read, deny",
  "fail.csv": "sub, obj, act, expected, name\nzoë, wiki, read, deny, Keep out",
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
    plugins: [onlyOffline],
  });
});

/** Leaves the other commands out of the bundle, which also shows that these two need none of them. */
const onlyOffline = {
  name: "only-offline",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\// }, ({ kind, path }) =>
      kind === "dynamic-import" && !["./enforce", "./test"].includes(path) ? { external: true } : undefined,
    ),
};

const gatehouse = (line) =>
  spawnSync(process.execPath, ["gatehouse.mjs", ...line.split(" ")], { cwd: folder.path, encoding: "utf8" });
const enforce = (line) => gatehouse(`enforce ${line}`);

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

test.each([
  ["pass.csv", 0, "2 passed, 0 failed\n"],
  [
    "pass.csv fail.csv",
    1,
    "FAIL fail.csv:2 Keep out\n     zoë, wiki, read: expected deny, got allow by the rule zoë, wiki, read\n2 passed, 1 failed\n",
  ],
])("test %s exits with %i", (tests, status, stdout) => {
  expect(gatehouse(`test -m acl.conf -p acl.csv ${tests}`)).toMatchObject({ status, stdout });
});

test.each([
  ["test -m acl.conf -p acl.csv", "Give a file of tests"],
  ["test -m acl.conf -p acl.csv none.csv", "none.csv: There is no such file"],
  ["test -m acl.conf -p acl.csv short.csv", 'short.csv, line 1: The expected answer is "read"'],
])("%s is refused", (line, message) => {
  expect(gatehouse(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
