import { CsvError, parse, type Options } from "csv-parse";
import { parse as parseAtOnce } from "csv-parse/sync";
import { Readable } from "node:stream";
import { isEngineError, Pace } from "@/lib/engine";
import { decodeText } from "@/lib/engine/policy-file/decode";
import { limits } from "./schemas";
import { best, HEAD_ROWS, likeness, tooManyRows, toRow, unreadable, type Row } from "./table";

const SEPARATORS = [",", ";", "\t", "|"];
const BLOCK_BYTES = 65_536;

const lenient: Options = { relax_column_count: true, relax_quotes: true, ltrim: true, record_delimiter: "\n" };

function guessSeparator(text: string): string | undefined {
  const start = text.trimStart().slice(0, BLOCK_BYTES);
  return best(SEPARATORS, (delimiter) => {
    const records = parseAtOnce(start, { ...lenient, delimiter, to: HEAD_ROWS, skip_records_with_error: true });
    return likeness(records.flatMap((cells, at) => toRow(cells, at + 1) ?? []));
  });
}

async function decode(bytes: Buffer): Promise<string> {
  try {
    return await decodeText(bytes);
  } catch (error) {
    if (!isEngineError(error)) throw error;
    throw unreadable(`Line ${error.line}: ${error.message}`);
  }
}

function* blocksOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) yield bytes.subarray(start, start + BLOCK_BYTES);
}

export async function readCsv(bytes: Buffer): Promise<Row[]> {
  const whole = await decode(bytes);
  // Excel takes this first line as an instruction, and does not show it as a row.
  const [instruction = "", declared] = /^"?sep=([^"\n])"?\n/i.exec(whole) ?? [];
  const text = whole.slice(instruction.length);
  const parser = parse({ ...lenient, delimiter: declared ?? guessSeparator(text) });

  const rows: Row[] = [];
  const pace = new Pace();
  let number = 0;
  try {
    for await (const cells of Readable.from(blocksOf(Buffer.from(text))).pipe(parser)) {
      const row = toRow(cells as string[], ++number);
      if (row && rows.push(row) > limits.rows + HEAD_ROWS) throw tooManyRows();
      if (pace.due) await pace.rest();
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable(`Row ${parser.info.records + 1}: a quotation mark is not closed. Close it, or remove it.`);
  }
  return rows;
}
