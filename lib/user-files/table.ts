import { fromCell } from "@/lib/engine/policy-file/cells";
import { Refusal } from "@/lib/refusal";
import { fieldFor, looksLikeEmail } from "./columns";
import { limits } from "./schemas";

export interface Row {
  /** As a spreadsheet shows it. */
  number: number;
  cells: string[];
}

export interface Table {
  sheet?: string;
  headers: string[];
  rows: Row[];
}

/** How far down the header is looked for. */
export const HEAD_ROWS = 30;

export function unreadable(message: string): Refusal {
  return new Refusal("user.file_invalid", { message });
}

export function tooManyRows(): Refusal {
  return unreadable(`The file has more than ${limits.rows.toLocaleString("en")} rows. Import it in parts.`);
}

/** Nothing for an empty row, or for the fence around text that was copied from a chat. */
export function toRow(raw: string[], number: number): Row | undefined {
  const cells = raw.map((cell) => fromCell(cell.trim()).normalize());
  return cells.some(Boolean) && !/^```\w*$/.test(cells.join("")) ? { number, cells } : undefined;
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
const hasAddress = ({ cells }: Row): boolean => cells.some(looksLikeEmail);
const known = (row: Row): number => (hasAddress(row) ? 0 : row.cells.filter(fieldFor).length);

/** Known headers count most, then addresses, then width. It picks the header, the separator and the sheet. */
export function likeness(rows: Row[]): number {
  const head = rows.slice(0, HEAD_ROWS);
  const most = (measure: (row: Row) => number): number => Math.max(0, ...head.map(measure));
  return (most(known) * 2 + Number(head.some(hasAddress))) * limits.columns + most(filled);
}

/** The first of those that score highest. */
export function best<T>(candidates: readonly T[], score: (candidate: T) => number): T | undefined {
  const scores = candidates.map(score);
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** Finds the header below any title. A file may also have none, and start with its first person. */
export function toTable(all: Row[]): Table {
  const head = all.slice(0, HEAD_ROWS);
  const recognized = head.filter(known);
  // Without a known header, whatever follows the first address is a person too, however wide.
  const untilAddress = head.slice(0, head.findIndex(hasAddress) + 1 || 1);
  const first = recognized.length > 0 ? best(recognized, (row) => likeness([row])) : best(untilAddress, filled);
  if (!first) throw unreadable("The file is empty.");

  const named = !hasAddress(first);
  const width = named ? first.cells.length : Math.max(...head.map(({ cells }) => cells.length));
  if (width > limits.columns) throw unreadable(`The file has more than ${limits.columns} columns. Remove some.`);
  const headers = Array.from({ length: width }, (_, at) => (named && first.cells[at]) || `Column ${at + 1}`);
  // Files that were joined together repeat their header.
  const isHeader = ({ cells }: Row): boolean => named && first.cells.every((cell, at) => cell === cells[at]);
  const rows = all.filter((row) => row.number >= first.number && !isHeader(row));
  if (rows.length === 0) throw unreadable("The file has a header, but no rows below it.");
  if (rows.length > limits.rows) throw tooManyRows();
  return { headers, rows };
}
