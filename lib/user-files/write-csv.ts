import { stringify } from "csv-stringify/sync";
import { toCell } from "@/lib/engine/policy-file/cells";

/**
 * Rows that stay text in a spreadsheet. Every cell is quoted, because some split at semicolons or tabs, and a file
 * starts with a byte-order mark, without which Excel does not take it for UTF-8.
 */
export function csvRows(rows: string[][], { first = false } = {}): string {
  return stringify(
    rows.map((cells) => cells.map(toCell)),
    { quoted: true, bom: first, record_delimiter: "windows" },
  );
}
