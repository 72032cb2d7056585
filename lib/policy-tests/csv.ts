import { stringify } from "csv-stringify/sync";
import { quote } from "@/lib/engine/errors";
import { fromCell, toCell } from "@/lib/engine/policy-file/cells";
import { badFile, type FileSource } from "@/lib/engine/policy-file/decode";
import { readRows, type Row } from "@/lib/engine/policy-file/rows";
import { requestText } from "@/lib/explain/schemas";
import type { PolicyTest } from "./read-tests";

export interface FileTest {
  line: number;
  name: string;
  request: string[];
  expected: boolean;
}

/** Which cell of a row holds what. */
interface Layout {
  request: number[];
  expected: number;
  name: number;
  /** What a row holds, for messages. */
  headings: readonly string[];
}

const ALLOW = /^(?:allow(?:ed)?|true|yes)$/i;
const DENY = /^(?:deny|denied|false|no)$/i;
const EXPECTED_HEADING = /^(?:expect(?:ed)?(?:[ _](?:answer|result))?|result)$/i;

const isAnswer = (cell: string): boolean => ALLOW.test(cell) || DENY.test(cell);

/** Reads a TESTS.csv for a model whose request has these fields. Throws an `EngineError` at the first bad line. */
export async function readTestsCsv(source: FileSource, fields: readonly string[]): Promise<FileTest[]> {
  const rows: Row[] = [];
  for await (const block of readRows(source)) rows.push(...block);
  const [first] = rows;
  const fromHeader = first && headerLayout(first, fields);
  const layout = fromHeader ?? plainLayout(fields);
  const tests = rows.slice(fromHeader ? 1 : 0).map((row) => testIn(row, layout));
  // A file that a failed export left empty must not pass.
  if (tests.length === 0) badFile(`There are no tests. Write one on each line: ${fields.join(", ")}, allow.`, 1);
  return tests;
}

function plainLayout(fields: readonly string[]): Layout {
  const { length } = fields;
  return { request: [...fields.keys()], expected: length, name: length + 1, headings: [...fields, "expected", "name"] };
}

/** The request's columns are found by the model's names, or else taken in order. */
function headerLayout({ cells, line }: Row, fields: readonly string[]): Layout | undefined {
  const expected = cells.findIndex((cell) => EXPECTED_HEADING.test(cell));
  const headings = cells.map((cell) => cell.toLowerCase().replace(/^r\./, ""));
  const byName = fields.map((field) => headings.indexOf(field.toLowerCase()));
  // A header such as `sub, obj, act, allow` is known by the model's names alone.
  if (expected < 0) return byName.every((column, i) => column === i) ? plainLayout(fields) : undefined;
  if (cells.some(isAnswer)) return undefined;
  const name = headings.findIndex((heading, column) => heading === "name" && !byName.includes(column));
  if (!byName.includes(-1)) return { request: byName, expected, name, headings };

  const request = [...headings.keys()].filter((column) => headings[column] && column !== expected && column !== name);
  if (request.length !== fields.length || byName.some((column, i) => column >= 0 && column !== request[i])) {
    badFile(`The columns do not fit the model's request. Name them ${fields.join(", ")}, expected.`, line);
  }
  return { request, expected, name, headings };
}

function testIn({ cells, line }: Row, { request, expected, name, headings }: Layout): FileTest {
  const shape = `A test is: ${headings.filter(Boolean).join(", ")}.`;
  if (cells.length <= Math.max(expected, ...request)) badFile(`This line has too few values. ${shape}`, line);
  // An answer in the place of a closing name would mean that the request has a value too many.
  if (cells.slice(headings.length).some(Boolean) || (name === headings.length - 1 && isAnswer(cells[name] ?? ""))) {
    badFile(`This line has too many values. ${shape} Quote a value that holds a comma.`, line);
  }
  const text = (column: number): string => fromCell(cells[column] ?? "");
  const answer = text(expected);
  if (!isAnswer(answer)) badFile(`The expected answer is ${quote(answer)}. Write allow or deny. ${shape}`, line);
  return { line, name: text(name), request: request.map(text), expected: ALLOW.test(answer) };
}

/** The answer comes first, because a line that began with a value's `#` would be read as a comment. */
export function writeTestsCsv(tests: Pick<PolicyTest, "name" | "request" | "expected">[]): string {
  const width = Math.max(0, ...tests.map(({ request }) => request.length));
  const header = ["expected", "name", ...Array.from({ length: width }, (_, i) => `v${i}`)];
  const rows = tests.map(({ expected, name, request }) => [
    expected ? "allow" : "deny",
    ...[name, ...request.map(requestText)].map(toCell),
  ]);
  return stringify([header, ...rows], { bom: true, quoted_match: /^\s|\s$|[;\t]/ });
}
