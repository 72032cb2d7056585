import { fieldFor } from "./columns";
import type { Field, ImportReport, RowReport } from "./schemas";
import { HEAD_ROWS, type Row, type Table } from "./table";
import { csvRows } from "./write-csv";

export interface Failure {
  row: Row;
  problem: string;
}

/** By its header too, so that a column of passwords stays hidden when it is not imported. */
const isSecret = (header: string, field?: Field): boolean =>
  field === "password" || fieldFor(header) === "password" || /password|secret/i.test(header);

export function describeColumns({ headers, rows }: Table, mapping: Field[]): ImportReport["columns"] {
  return headers.map((header, at) => {
    const values = new Set(rows.slice(0, HEAD_ROWS).flatMap(({ cells }) => cells[at]?.slice(0, 60) || []));
    return { header, examples: isSecret(header, mapping[at]) ? ["••••••••"] : [...values].slice(0, 3) };
  });
}

export function describeRow({ number, cells }: Row, mapping: Field[]): Pick<RowReport, "id" | "who" | "displayName"> {
  const cell = (field: Field): string => cells[mapping.indexOf(field)]?.slice(0, 100) ?? "";
  const displayName = cell("displayName") || `${cell("firstName")} ${cell("lastName")}`.trim();
  return { id: number, who: cell("email") || cell("name"), displayName };
}

const count = (n: number, one: string, many: string): string => `${n.toLocaleString("en")} ${n === 1 ? one : many}`;

export function summarize({ input: { dryRun }, counts: { add, update, skip, fail } }: ImportReport): string {
  const added = `${dryRun ? "This would add" : "Added"} ${count(add, "user", "users")}`;
  const updated = update > 0 ? ` and ${dryRun ? "update" : "updated"} ${update.toLocaleString("en")}` : "";
  const sentences = [`${added}${updated}.`];
  if (skip > 0) sentences.push(`${count(skip, "is already here and stays", "are already here and stay")} unchanged.`);
  if (fail > 0) sentences.push(`${count(fail, "row has a problem and is", "rows have problems and are")} left out.`);
  return sentences.join(" ");
}

/** The rows that failed, under the file's own header, so that it can be corrected and imported. Passwords are left out. */
export function* problemFile(headers: string[], mapping: Field[], failures: Failure[]): Generator<string> {
  const secret = headers.map((header, at) => isSecret(header, mapping[at]));
  yield csvRows([["Row", "Problem", ...headers]], { first: true });
  for (const { row, problem } of failures) {
    // In a row with too many cells, the password may have moved to the right.
    const shifted = secret.includes(true) && row.cells.slice(headers.length).some(Boolean);
    const cells = shifted ? row.cells.slice(0, secret.indexOf(true)) : row.cells;
    yield csvRows([[String(row.number), problem, ...cells.map((cell, at) => (secret[at] ? "" : cell))]]);
  }
}
