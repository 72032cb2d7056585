import { expect, test } from "vitest";
import { readSections } from "./read-file";

const data = { users: [{ name: "zoë" }] };
const text = JSON.stringify(data, null, 2).replaceAll("\n", "\r\n");

test.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(text, "latin1")],
])("%s reads like a clean file", async (_name, bytes) => {
  expect(await readSections(bytes)).toEqual(data);
});

test.each([
  [" \n", /is empty/],
  ["[]", /one JSON object/],
  ['{\n"a": 1,\n}', /not valid JSON at line 3\./],
  ['{"password": hunter2}', /^The file is not valid JSON(?!.*hunter2)/],
  ["PK\x03\x04", /an archive/],
])("%j is refused with its cause", async (file, message) => {
  await expect(readSections(file)).rejects.toThrow(message);
});

test("reading stops at 200 MB", async () => {
  const megabyte = Buffer.alloc(1024 * 1024);
  async function* endless() {
    for (;;) yield megabyte;
  }
  await expect(readSections(endless())).rejects.toMatchObject({ code: "import.too_large" });
});
