import { and, count, eq, gte, inArray, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { auditEvents, deliveries } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";

const DAYS = 14;
const DAY = 86_400_000;

export interface Day {
  /** In UTC, as 2026-01-31. */
  date: string;
  counts: Partial<Record<string, number>>;
}

/** The last two weeks, oldest first and with no day left out: how many rows had each value of `kind`. */
async function countDaily(ctx: Context, time: PgColumn, kind: PgColumn, where: SQL | undefined): Promise<Day[]> {
  const first = (Math.floor(ctx.now().getTime() / DAY) - DAYS + 1) * DAY;
  const day = sql<string>`to_char(${time} at time zone 'UTC', 'YYYY-MM-DD')`;
  const rows = await ctx.db
    .select({ date: day, kind: sql<string>`${kind}`, count: count() })
    .from(time.table)
    .where(and(where, gte(time, new Date(first))))
    .groupBy(day, kind);
  return Array.from({ length: DAYS }, (_, index) => {
    const date = new Date(first + index * DAY).toISOString().slice(0, 10);
    const counts = rows.filter((row) => row.date === date).map((row) => [row.kind, row.count] as const);
    return { date, counts: Object.fromEntries(counts) };
  });
}

/** Counted under `login` and `login-failed`. */
export async function dailySignIns(ctx: Context, actor: Actor, orgId: string): Promise<Day[]> {
  authorize(ctx, actor, orgId, "audit", "read");
  const where = and(eq(auditEvents.orgId, orgId), inArray(auditEvents.event, ["login", "login-failed"]));
  return countDaily(ctx, auditEvents.at, auditEvents.event, where);
}

/** Counted on the day they were queued, under the state they are in now. */
export async function dailyDeliveries(ctx: Context, actor: Actor, orgId: string): Promise<Day[]> {
  authorize(ctx, actor, orgId, "webhook", "read");
  return countDaily(ctx, deliveries.createdAt, deliveries.state, eq(deliveries.orgId, orgId));
}
