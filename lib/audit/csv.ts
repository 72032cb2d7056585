import { stringify } from "csv-stringify/sync";
import { and, desc, lt } from "drizzle-orm";
import { auditEvents, type AuditEvent } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { toCell } from "@/lib/engine/policy-file/cells";
import { filtered } from "./filter";
import type { AuditFilter } from "./schemas";

const ROWS_PER_READ = 1000;

const columns = [
  "id",
  "at",
  "event",
  "actorKind",
  "actorId",
  "actorName",
  "ip",
  "objectKind",
  "objectId",
  "objectName",
  "before",
  "after",
] as const;

function cell(value: AuditEvent[(typeof columns)[number]]): string {
  if (value === null) return "";
  if (value instanceof Date) return value.toISOString();
  return toCell(typeof value === "string" ? value : JSON.stringify(value));
}

/** The matching events as CSV, newest first, in pieces. Events recorded after it starts are left out. */
export async function* auditCsv(
  ctx: Context,
  actor: Actor,
  orgId: string,
  filter: AuditFilter,
  progress: (done: number, total: number) => void,
): AsyncGenerator<string> {
  authorize(ctx, actor, orgId, "audit", "read");
  const where = filtered(orgId, filter);
  const total = await ctx.db.$count(auditEvents, where);
  // Without a byte-order mark, Excel does not take the file for UTF-8.
  yield stringify([[...columns]], { bom: true });
  let last: AuditEvent | undefined;
  let done = 0;
  do {
    const rows = await ctx.db
      .select()
      .from(auditEvents)
      .where(and(where, last && lt(auditEvents.id, last.id)))
      .orderBy(desc(auditEvents.id))
      .limit(ROWS_PER_READ);
    // Every cell is quoted, because some spreadsheets split at semicolons or tabs.
    yield stringify(
      rows.map((row) => columns.map((column) => cell(row[column]))),
      { quoted: true },
    );
    done += rows.length;
    progress(done, Math.max(done, total));
    last = rows[ROWS_PER_READ - 1];
  } while (last);
}
