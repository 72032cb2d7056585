import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { guessMapping } from "./columns";
import { readTable } from "./read-table";
import { readWorkbook } from "./read-workbook";

const read = (content) => readTable(process.cwd(), Buffer.from(content));

async function people(content) {
  const { headers, rows } = await read(content);
  const mapping = guessMapping(headers, rows[0].cells);
  return rows.map(({ cells }) => ["email", "displayName"].map((field) => cells[mapping.indexOf(field)]));
}

const clean = 'Email,Name\nzoe@example.com,"Brandt, Zoë"\nben@example.com,Ben\n';
const separatedBy = (mark) => `Email${mark}Name\nzoe@example.com${mark}Brandt, Zoë\nben@example.com${mark}Ben`;

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${clean.replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", Buffer.from(`\uFEFF${separatedBy("\t")}`, "utf16le")],
  ["Windows-1252 with semicolons", Buffer.from(separatedBy(";"), "latin1")],
  ["a declared separator", `sep=~\n${separatedBy("~")}`],
  ["a title", `Staff, by team, 2026\nExported by;it@example.com\nEmail\n\n${separatedBy(";")}`],
  ["other headers", clean.replace("Email,Name", " E-MAIL ADDRESS , full_name")],
  ["empty rows", clean.replaceAll("\n", "\n\n,\n")],
  ["a repeated header", clean.replace("ben@", "Email,Name\nben@")],
  ["a Markdown fence", "```csv\n" + clean + "```\n"],
  ["decomposed accents", clean.normalize("NFD")],
])("a file with %s reads like a clean one", async (_, content) => {
  expect(await people(content)).toEqual([
    ["zoe@example.com", "Brandt, Zoë"],
    ["ben@example.com", "Ben"],
  ]);
});

test("a file without a header loses nobody", async () => {
  expect((await people("Zoë;zoe@example.com\nBen;ben@example.com;sales")).map(([email]) => email)).toEqual([
    "zoe@example.com",
    "ben@example.com",
  ]);
});

test("Name is the username beside a display name", () => {
  expect(guessMapping(["Name#name", "Display name#display_name", "Email", "Mail"], [])).toEqual([
    "name",
    "displayName",
    "email",
    "ignore",
  ]);
});

test("a workbook's numbers, dates and booleans read as they look, from the sheet with the users", async () => {
  const started = { value: new Date("2024-02-01"), type: Date, format: "dd/mm/yyyy" };
  const data = [
    ["Staff"],
    [],
    ["Email", "Phone", "Start", "Share", "Active"],
    ["zoe@example.com", 4915112345678, started, 0.1 + 0.2, true],
  ];
  const workbook = writeXlsxFile([
    { sheet: "Notes", data: [["Read me"]] },
    { sheet: "People", data },
  ]);
  expect(await read(await workbook.toBuffer())).toEqual({
    sheet: "People",
    headers: data[2],
    rows: [{ number: 4, cells: ["zoe@example.com", "4915112345678", "2024-02-01", "0.3", "true"] }],
  });
});

async function workbookWith(edit) {
  const parts = unzipSync(await writeXlsxFile([["Email"], ["zoe@example.com"]]).toBuffer());
  const path = "xl/worksheets/sheet1.xml";
  return zipSync({ ...parts, [path]: strToU8(edit(strFromU8(parts[path]))) });
}

test("a workbook that says it unpacks to more than the limit is not unpacked", async () => {
  const archive = Buffer.from(zipSync({ "xl/workbook.xml": [new Uint8Array(200_000), { level: 0 }] }));
  archive.writeUInt32LE(101 * 1024 ** 2, archive.lastIndexOf("PK\x01\x02") + 24);
  await expect(read(archive)).rejects.toThrow("too large once unpacked");
});

test("a stray cell in a sheet's last corner does not take the server's memory", async () => {
  const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
  const withLittleMemory = async (edit) => readWorkbook(process.cwd(), Buffer.from(await workbookWith(edit)), 32);
  expect((await withLittleMemory((xml) => xml)).rows).toHaveLength(2);
  await expect(withLittleMemory((xml) => xml.replace("</sheetData>", corner))).rejects.toThrow("too large");
});

test.each([
  ["", "The file is empty."],
  ["Email,Name\n", "no rows below it"],
  ['Email,Name\na@example.com,A\nb@example.com,"B\nc@example.com,C', "Row 3: a quotation mark is not closed"],
  ["Email\na\0b", "Line 2: This line is not text"],
  ["PK\x03\x04 cut short", "damaged"],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), "old xls workbook"],
])("%j is refused with its cause", async (content, cause) => {
  await expect(read(content)).rejects.toMatchObject({
    code: "user.file_invalid",
    message: expect.stringContaining(cause),
  });
});
