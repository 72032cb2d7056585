import { DrizzleQueryError } from "drizzle-orm";
import { expect, test } from "vitest";
import { createLog } from "./log";

function logged(isTTY, act) {
  let output = "";
  act(createLog("info", { isTTY, write: (line) => (output += line) }));
  return output;
}

test.each([true, false])("a failed query is logged without its values (terminal: %s)", (isTTY) => {
  const cause = Object.assign(new Error("duplicate key"), { detail: "Key (token)=(hunter2) already exists." });
  const err = new DrizzleQueryError("insert into links values ($1, $2)", ["hunter2", 7], cause);
  const output = logged(isTTY, (log) => log.error({ err }, "A request failed"));
  expect(output).toContain("insert into links");
  expect(output).toContain("duplicate key");
  expect(output).not.toContain("hunter2");
});

test("so is one that caused another error", () => {
  const err = new Error("The import failed", { cause: new DrizzleQueryError("select $1", ["hunter2"]) });
  const output = logged(false, (log) => log.error({ err }, "A job failed"));
  expect(output).toContain("select $1");
  expect(output).not.toContain("hunter2");
});

test("a terminal gets one plain line, whatever the message holds", () => {
  const output = logged(true, (log) => log.warn({ to: "a\nb" }, "Mail\nbounced\u001b[2J"));
  expect(output).toMatch(/^\d\d:\d\d:\d\d warn {2}Mail bounced \[2J to="a\\nb"\n$/);
});
