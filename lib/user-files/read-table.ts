import { readCsv } from "./read-csv";
import { readWorkbook } from "./read-workbook";
import { toTable, unreadable, type Table } from "./table";

/** A CSV file or an xlsx workbook, told apart by content, since names are often wrong. */
export async function readTable(packageRoot: string, bytes: Buffer): Promise<Table> {
  const start = bytes.toString("hex", 0, 4);
  if (start === "d0cf11e0") {
    throw unreadable(
      "This is an old xls workbook, or one with a password. Save it as xlsx or CSV, without a password.",
    );
  }
  if (start !== "504b0304") return toTable(await readCsv(bytes));
  const { sheet, rows } = await readWorkbook(packageRoot, bytes);
  return { sheet, ...toTable(rows) };
}
