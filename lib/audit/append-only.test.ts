import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const sources = ["app", "cli", "db", "lib", "server"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file)))
  .filter((file) => /(?<!\.test)\.tsx?$/.test(file));

function foldersThat(verb: string) {
  const write = new RegExp(`\\b${verb}(\\(|\\s+(from\\s+|into\\s+)?(\\$\\{|")?)(auditEvents|audit_events)`, "i");
  return sources.filter((file) => write.test(readFileSync(file, "utf8"))).map((file) => path.dirname(file));
}

test("no code edits an event, and only a scheduled task removes any", () => {
  expect(foldersThat("insert")).toContain(path.join("lib", "changes"));
  expect(foldersThat("(update|truncate)")).toEqual([]);
  expect(foldersThat("delete").filter((folder) => !folder.startsWith(path.join("lib", "schedules")))).toEqual([]);
});
