import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makeTempFolder } from "@/test/temp-folder";
import { buildStamp, hashSources, isBuilt, isInstalled } from "./project.mjs";

async function project() {
  const folder = await makeTempFolder();
  onTestFinished(folder.remove);
  const write = (name, content) => {
    mkdirSync(path.dirname(path.join(folder.path, name)), { recursive: true });
    writeFileSync(path.join(folder.path, name), typeof content === "string" ? content : JSON.stringify(content));
  };
  return { folder: folder.path, write };
}

test("packages are installed again only when the lockfile asks for others", async () => {
  const { folder, write } = await project();
  const packages = { "node_modules/a": { version: "1.0.0" } };
  write("package-lock.json", {
    packages: { "": {}, ...packages, "node_modules/mac": { version: "1", optional: true } },
  });
  expect(isInstalled(folder)).toBe(false);
  write("node_modules/.package-lock.json", { packages });
  expect(isInstalled(folder)).toBe(true);
  write("package-lock.json", { packages: { "node_modules/a": { version: "1.0.1" } } });
  expect(isInstalled(folder)).toBe(false);
});

test("a build lasts until a source changes", async () => {
  const { folder, write } = await project();
  write("lib/roles/create.ts", "one");
  write(buildStamp, hashSources(folder));
  expect(isBuilt(folder)).toBe(false);
  write(".next/BUILD_ID", "id");
  for (const name of ["lib/roles/create.ts", "lib/roles/create.test.ts", "docs/roles.md"]) write(name, "one");
  expect(isBuilt(folder)).toBe(true);
  write("lib/roles/create.ts", "two");
  expect(isBuilt(folder)).toBe(false);
});

const unit = { numPassedTests: 5, numFailedTests: 0 };
const browser = { stats: { expected: 2, unexpected: 0, flaky: 0 } };

test.each([
  ["all is well", unit, browser, "0", "0", "7 passed, 0 failed"],
  ["tests fail", { ...unit, numFailedTests: 2 }, browser, "1", "0", "7 passed, 2 failed"],
  ["a test file does not load", unit, browser, "1", "0", "7 passed, 1 failed"],
  ["a runner leaves no report", unit, undefined, "0", "0", "5 passed, 1 failed"],
  ["a check fails", unit, browser, "0", "1", "7 passed, 1 failed"],
])("the tally when %s", async (_, vitest, playwright, testStatus, failedChecks, line) => {
  const { folder, write } = await project();
  write("vitest.json", vitest);
  if (playwright) write("playwright.json", playwright);
  const args = [path.join(import.meta.dirname, "tally.mjs"), folder, testStatus, failedChecks];
  const { stdout, status } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([stdout, status]).toEqual([`${line}\n`, line.endsWith(" 0 failed") ? 0 : 1]);
});
