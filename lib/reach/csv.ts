import { setImmediate } from "node:timers/promises";
import { csvRows } from "@/lib/user-files/write-csv";
import type { Reach } from "./schemas";

const ROWS_PER_PIECE = 500;

/** A row for each reason. Gaps come first, in `note`, so that the file cannot be taken for whole when it is not. */
export async function* reachCsv({ access, gaps, revision }: Reach): AsyncGenerator<string> {
  const header = ["user", "resource", "action", "scope", "permission", "via", "revision", "note"];
  const notes = gaps.map((gap) => ["", "", "", "", "", "", String(revision), `Incomplete: ${gap}`]);
  yield csvRows([header, ...notes], { first: true });
  for (let start = 0; start < access.length; start += ROWS_PER_PIECE) {
    const rows = access
      .slice(start, start + ROWS_PER_PIECE)
      .flatMap(({ user, resource, action, scope, reasons }) =>
        reasons.map(({ permission, via }) => [
          user,
          resource,
          action,
          scope,
          permission,
          via.join(" > "),
          String(revision),
          "",
        ]),
      );
    yield csvRows(rows);
    await setImmediate();
  }
}
