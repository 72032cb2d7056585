import { stringify } from "csv-stringify/sync";
import type { PolicyRow } from "../enforcer";
import { Pace } from "../pace";
import { toCell } from "./cells";

const ROWS_PER_CHUNK = 500;

/** Edge spaces would be trimmed on reading, and some spreadsheets split at semicolons or tabs. */
const NEEDS_QUOTES = /^\s|\s$|[;\t]/;

/** Writes a policy.csv in pieces, for `Readable.from`. It reads back to the same rows. */
export async function* writePolicyFile(rows: Iterable<PolicyRow> | AsyncIterable<PolicyRow>): AsyncGenerator<string> {
  const pace = new Pace();
  const format = (records: string[][]) => stringify(records, { quoted_match: NEEDS_QUOTES });
  // Without a byte-order mark, Excel does not take the file for UTF-8.
  yield "\uFEFF";
  let records: string[][] = [];
  for await (const { ptype, values } of rows) {
    if (records.push([ptype, ...values.map(toCell)]) < ROWS_PER_CHUNK) continue;
    yield format(records);
    records = [];
    if (pace.due) await pace.rest();
  }
  if (records.length > 0) yield format(records);
}
