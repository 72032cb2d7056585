import { eq, sql, type SQL } from "drizzle-orm";
import { decisionLog, decisionLogSettings, organizations } from "@/db/schema";
import type { Context } from "@/lib/context";
import type { Batch } from "./buffer";

/** Neither JSON nor a name holds a line break, and joining costs far less than the driver's escaping of an array. */
function column(values: readonly (string | number | boolean)[]): SQL {
  return sql`string_to_array(${values.join("\n")}, chr(10))`;
}

async function insert(ctx: Context, orgId: string, batch: Batch): Promise<void> {
  const columns = [batch.times, batch.callers, batch.selectors, batch.requests, batch.answers, batch.revisions];
  await ctx.db.execute(sql`
    insert into ${decisionLog} (org_id, at, caller, selector, request, allowed, revision)
    select ${orgId}, to_timestamp(ms::float8 / 1000), caller, selector::json, request::json, allowed::bool, revision::int8
    from unnest(${sql.join(columns.map(column), sql`, `)}) as entry (ms, caller, selector, request, allowed, revision)
    where exists (select from ${organizations} where id = ${orgId})`);
}

async function countDropped(ctx: Context, orgId: string, dropped: number): Promise<void> {
  await ctx.db
    .update(decisionLogSettings)
    .set({ dropped: sql`${decisionLogSettings.dropped} + ${dropped}`, lastDroppedAt: ctx.now() })
    .where(eq(decisionLogSettings.orgId, orgId));
}

/** Writes what waits, a statement for each organization, and resolves to whether any entry was lost. Never rejects. */
export async function writeEntries(ctx: Context): Promise<boolean> {
  let anyLost = false;
  for (const [orgId, log] of ctx.decisionLog.logs) {
    const batch = log.take();
    let lost = batch.dropped;
    if (batch.times.length > 0) {
      await insert(ctx, orgId, batch).catch((error: unknown) => {
        lost += batch.times.length;
        // The error around a failed query quotes its parameters, which here are every request.
        const cause = error instanceof Error && error.cause instanceof Error ? error.cause.message : undefined;
        ctx.log.warn({ cause, dropped: batch.times.length }, "Logged decisions could not be written");
      });
    }
    if (lost === 0) continue;
    anyLost = true;
    // A count that cannot be written either waits for the next turn.
    await countDropped(ctx, orgId, lost).catch(() => (log.batch.dropped += lost));
  }
  return anyLost;
}
