import { expect, test } from "vitest";
import { readTestsCsv, writeTestsCsv } from "./csv";

const read = (text) => readTestsCsv(text, ["sub", "obj", "act"]);

test.each([
  "ana, wiki, read, allow",
  "# access\r\n\r\nana;wiki;read;TRUE;;\r\n",
  "sub, obj, act, expected\nana, wiki, read, yes",
  "sub, obj, act, allow\nana, wiki, read, true",
  "Expected\tAct\tSub\tObj\tOwner\nAllowed\tread\tana\twiki\tben",
  "user, resource, action, expected\nana, wiki, read, allow",
])("%j is one test", async (text) => {
  expect(await read(text)).toMatchObject([{ request: ["ana", "wiki", "read"], expected: true }]);
});

test.each([
  ["", 1, "There are no tests"],
  ["sub, obj, act, expected", 1, "There are no tests"],
  ["ana, wiki, read, allow\nben, wiki, deny", 2, "too few values"],
  ["ana, wiki, read, no, allow", 1, "too many values"],
  ["ana, wiki, read, alow", 1, 'The expected answer is "alow"'],
  ["obj, user, act, expected\nwiki, ana, read, allow", 1, "do not fit"],
])("%j is refused", async (text, line, message) => {
  await expect(read(text)).rejects.toMatchObject({ line, message: expect.stringContaining(message) });
});

test("what is written reads back, and holds no formula", async () => {
  const tests = [
    { name: "# first", request: ["#general", "=1+1", " a;b "], expected: true },
    { name: "deny", request: ['{"Age":30,"x":"y"}', "007", ""], expected: false },
  ];
  const csv = writeTestsCsv(tests);
  expect(csv).toContain("'=1+1");
  expect(await read(csv)).toMatchObject(tests);
});
