import { CsvError, parse } from "csv-parse/sync";
import { Pace } from "../pace";
import { badFile, readLines, type FileSource } from "./decode";

export interface Row {
  cells: string[];
  line: number;
}

interface Line {
  text: string;
  line: number;
}

/** Blank lines and rows, comments (which a spreadsheet may have quoted), and Excel's separator hint. */
const NOT_A_ROW = /^[\s,;"]*$|^\s*"?#|^"?sep=.?"?\s*$/;

/** The rows of a CSV file as editors and spreadsheets save it, a block at a time. The first tells the delimiter. */
export async function* readRows(source: FileSource, pace = new Pace()): AsyncGenerator<Iterable<Row>> {
  let delimiter: string | undefined;
  for await (const block of readLines(source)) {
    if (pace.due) await pace.rest();
    const lines = block.lines
      .map((text, i) => ({ text, line: block.first + i }))
      .filter(({ text }) => !NOT_A_ROW.test(text));
    if (!lines[0]) continue;
    delimiter ??= /[,;]|\t(?!\s*[,;])/.exec(lines[0].text.trim().replace(/"[^"]*"/g, "_"))?.[0] ?? ",";
    yield splitCells(lines, delimiter);
  }
}

/** A rule is one line, as in Casbin, so a quote left open cannot swallow the rules after it. */
function* splitCells(lines: Line[], delimiter: string): Generator<Row> {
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
