import { CsvError, parse } from "csv-parse/sync";
import { ruleChecker } from "../check-rule";
import type { PolicyRow } from "../enforcer";
import { blame } from "../errors";
import type { Model } from "../model";
import { Pace } from "../pace";
import { fromCell } from "./cells";
import { badFile, readLines, type FileSource } from "./decode";

interface Line {
  text: string;
  line: number;
}

/** Blank lines and rows, comments (which a spreadsheet may have quoted), and Excel's separator hint. */
const NOT_A_ROW = /^[\s,;"]*$|^\s*"?#|^"?sep=.?"?\s*$/;
const TYPE_HEADING = /^(?:p|policy|rule|row)?[ _]?type$/i;

/**
 * Reads a policy.csv as editors and spreadsheets save it, checking each row against the model. It throws an
 * `EngineError` at the first bad line, having given the rows before it: commit nothing until it ends.
 */
export async function* readPolicyFile(source: FileSource, model: Model): AsyncGenerator<Required<PolicyRow>> {
  const check = ruleChecker(model);
  const pace = new Pace();
  let delimiter: string | undefined;
  let isFirstRow = true;

  for await (const block of readLines(source)) {
    if (pace.due) await pace.rest();
    const lines = block.lines
      .map((text, i) => ({ text, line: block.first + i }))
      .filter(({ text }) => !NOT_A_ROW.test(text));
    if (!lines[0]) continue;
    delimiter ??= /[,;]|\t(?!\s*[,;])/.exec(lines[0].text.trim())?.[0] ?? ",";

    for (const { cells, line } of splitCells(lines, delimiter)) {
      const ptype = cells[0] ?? "";
      const rest = cells.slice(1);
      const skip = isFirstRow && isHeader(ptype, rest, model, line);
      isFirstRow = false;
      if (skip) continue;
      const width = model.columns.get(ptype)?.length ?? 0;
      while (rest.length > width && rest.at(-1) === "") rest.pop();
      const values = rest.map(fromCell);
      try {
        check(ptype, values);
      } catch (error) {
        throw blame(error, "file.invalid", { line });
      }
      yield { ptype, values, line };
      if (pace.due) await pace.rest();
    }
  }
}

/** A rule is one line, as in Casbin, so a quote left open cannot swallow the rules after it. */
function* splitCells(lines: Line[], delimiter: string): Generator<{ cells: string[]; line: number }> {
  if (!lines.some(({ text }) => text.includes('"'))) {
    // With no quotes there is nothing to parse, and splitting is much faster.
    for (const { text, line } of lines) yield { cells: splitPlain(text, delimiter), line };
    return;
  }
  // Starting a parser is slow, so lines are taken one at a time only to find the one at fault.
  const records = tryParse(lines.map(({ text }) => text).join("\n"), delimiter);
  const together = Array.isArray(records) && records.length === lines.length ? records : undefined;
  for (const [i, { text, line }] of lines.entries())
    yield { cells: together?.[i] ?? parseLine(text, delimiter, line), line };
}

/** Several times faster than `split`, which leaves compiled code for each line. */
function splitPlain(text: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(delimiter, start)) >= 0; start = end + 1) cells.push(text.slice(start, end).trim());
  cells.push(text.slice(start).trim());
  return cells;
}

function parseLine(text: string, delimiter: string, line: number): string[] {
  const records = tryParse(text, delimiter);
  if (Array.isArray(records)) return records[0] ?? [];
  if (records.code === "CSV_QUOTE_NOT_CLOSED") badFile("A quote is never closed. Close it on the same line.", line);
  return badFile('A value has a stray quote. Quote the whole value and double those inside: "say ""hi""".', line);
}

function tryParse(text: string, delimiter: string): string[][] | CsvError {
  try {
    return parse(text, { delimiter, record_delimiter: "\n", trim: true, relax_column_count: true });
  } catch (error) {
    if (error instanceof CsvError) return error;
    throw error;
  }
}

/** Only a row that says it is a header is one, or a mistyped first rule would vanish. */
function isHeader(first: string, rest: string[], model: Model, line: number): boolean {
  if (model.columns.has(first)) return false;
  const columns = model.policy.map((name) => name.toLowerCase());
  const names = rest.filter(Boolean).map((name) => name.toLowerCase());
  const misplaced = TYPE_HEADING.test(first)
    ? names.some((name, i) => columns.includes(name) && columns[i] !== name)
    : names.some((name) => TYPE_HEADING.test(name)) || first.toLowerCase() === columns[0];
  if (misplaced) {
    badFile(
      `A column is missing, or not in the model's order. Arrange them as type, ${model.policy.join(", ")}.`,
      line,
    );
  }
  return (
    TYPE_HEADING.test(first) || (names.length > 0 && names.every((name, i) => [columns[i], `v${i}`].includes(name)))
  );
}
