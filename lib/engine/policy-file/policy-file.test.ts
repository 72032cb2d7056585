import { Readable } from "node:stream";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Enforcer, parseModel } from "../index";
import { modelText } from "../test-models";
import { decodeText, readPolicyFile, writePolicyFile } from "./index";

const model = parseModel(modelText({ m: "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act" }));

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}
const read = async (source, under = model) =>
  (await all(readPolicyFile(source, under))).map(({ ptype, values }) => [ptype, ...values]);
const write = async (rows) =>
  (await all(writePolicyFile(rows.map(([ptype, ...values]) => ({ ptype, values }))))).join("");
const byteByByte = (file) => Readable.from([...Buffer.from(file)].map((byte) => Buffer.of(byte)));

const clean = "p, zoë, €-report, read\np, staff, wiki, edit\ng, zoë, staff\n";
const rows = [
  ["p", "zoë", "€-report", "read"],
  ["p", "staff", "wiki", "edit"],
  ["g", "zoë", "staff"],
];

describe.each([
  ["nothing unusual", clean],
  ["a byte-order mark", `\uFEFF${clean}`],
  ["UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from(clean, "utf16le")],
  ["Windows-1252", Buffer.from(clean.replace("€", "\x80"), "latin1")],
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["CR", clean.replaceAll("\n", "\r")],
  ["no last line end", clean.trim()],
  ["semicolons", clean.replaceAll(", ", ";")],
  ["Excel's separator hint", `sep=;\n${clean.replaceAll(", ", ";")}`],
  ["tabs", clean.replaceAll(", ", "\t")],
  ["tabs and empty cells", clean.replaceAll(", ", "\t").replaceAll("\n", "\t\t\n")],
  ["columns lined up", clean.replaceAll(", ", "\t ,  ")],
  ["quotes", clean.replace(/[^, \n]+/g, '"$&"')],
  ["comments", `# one " quote; and, more\n${clean}  # indented\n"# saved, by a spreadsheet",,,\n`],
  ["blank lines and rows", `\n  \n${clean.replaceAll("\n", "\n\n,,,\n")}`],
  ["a header", `ptype,v0,v1,v2,v3\n${clean}`],
  ["a header with the model's names", `,Sub,Obj,Act\n${clean}`],
  ["trailing empty cells", clean.replaceAll("\n", ",,\n")],
])("a file with %s", (_, file) => {
  test("reads like the clean one", async () => expect(await read(file)).toEqual(rows));
  test("does so however it is cut up", async () => expect(await read(byteByByte(file))).toEqual(rows));
});

test.each([
  ["too few values", "p, a, b, c\r\n\r\np, a, b", 3, "has 3 values (sub, obj, act), but this has 2"],
  ["an unquoted comma", "p, a, f(x,y), c", 1, "double quotes"],
  ["a mistyped first row", "q, a, b, c\np, a, b, c", 1, 'no "q" rows'],
  ["a second header", "p, a, b, c\ntype, sub, obj, act", 2, 'no "type" rows'],
  ["columns in another order", "type, obj, sub, act\np, a, b, c", 1, "model's order"],
  ["the type in the last column", "act, obj, sub, type\nc, b, a, p", 1, "as type, sub, obj, act"],
  ["no column for the type", "sub, obj, act\na, b, c", 1, "A column is missing"],
  ["a stray quote", '# note\np, a, b"c, d', 2, "stray quote"],
  ["a quote closed on a later line", 'p, a, b, c\np, a, b, "c\np, d, e, f"', 2, "never closed"],
  [
    "two encodings",
    Buffer.concat([Buffer.from("g, é, a\n"), Buffer.from("g, é, b", "latin1")]),
    2,
    "line 1 is in UTF-8",
  ],
  ["another code page", Buffer.from("g, \x81\x8d, a", "latin1"), 1, "neither UTF-8 nor Windows-1252"],
  ["UTF-16 cut short", Buffer.from("\uFEFFg, a, b\ng, a, cd", "utf16le").subarray(0, -1), 2, "not text"],
  ["a workbook", Buffer.from("504b030414000600", "hex"), 1, "workbook"],
  ["an endless line", `g, a, b\n${"x".repeat(400_000)}`, 2, "too long"],
])("%s is refused with line and cause", async (_, file, line, cause) => {
  await expect(read(file)).rejects.toMatchObject({
    code: "file.invalid",
    line,
    message: expect.stringContaining(cause),
  });
});

test("quotes keep spaces and quotes, and brackets mean nothing", async () => {
  expect(await read('p, " x", """x""", :(')).toEqual([["p", " x", '"x"', ":("]]);
});

test("an empty file has no rules", async () => expect(await read("")).toEqual([]));

test("a model is decoded the same way", async () => {
  expect(await decodeText(Buffer.from("\uFEFF# é\r\n[matchers]", "utf16le"))).toBe("# é\n[matchers]");
});

test("a long file keeps its line numbers and lets other work run", async () => {
  let ran = false;
  setImmediate(() => (ran = true));
  await expect(read(`${"p, a, b, c\r\n".repeat(30_000)}p, a`)).rejects.toMatchObject({ line: 30_001 });
  expect(ran).toBe(true);
}, 60_000);

test("a rule with commas and quotes decides the same after export and import", async () => {
  const withRules = parseModel(modelText({ p: "sub, rule", m: "r.sub == p.sub && eval(p.rule)" }));
  const imported = await read('p, ann, "regexMatch(r.act, ""(read|list)"")"', withRules);
  expect(imported).toEqual([["p", "ann", 'regexMatch(r.act, "(read|list)")']]);

  const exported = await write(imported);
  expect(await read(exported, withRules)).toEqual(imported);
  const enforcer = new Enforcer(withRules);
  await enforcer.load(readPolicyFile(exported, withRules));
  expect(["list", "drop"].map((act) => enforcer.enforce(["ann", "doc", act]))).toEqual([true, false]);
});

test("an export has nothing a spreadsheet would run or reformat", async () => {
  const file = await write([
    ["p", "=1+1", "@team", "a;=b"],
    ["p", "007", "42", "10.0.0.0/8"],
  ]);
  expect(file).toBe(`\uFEFFp,'=1+1,'@team,"a;=b"\np,'007,42,10.0.0.0/8\n`);
});

test("any export reads back the same", async () => {
  const value = fc.string({ unit: fc.constantFrom(..."a01e.,;\"'=-@#\\ \t\u00a0\uFEFFé测😀"), maxLength: 4 });
  const row = fc.oneof(fc.tuple(fc.constant("p"), value, value, value), fc.tuple(fc.constant("g"), value, value));
  await fc.assert(
    fc.asyncProperty(fc.array(row), async (written) => void expect(await read(await write(written))).toEqual(written)),
    { seed: 18, numRuns: 500 },
  );
}, 60_000);
