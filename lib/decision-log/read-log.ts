import { and, eq, sql } from "drizzle-orm";
import { decisionLog, type LoggedDecision } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { Page } from "@/lib/lists/schemas";
import type { LogQuery } from "./schemas";

export type { LoggedDecision };

export async function listDecisions(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: LogQuery,
): Promise<Page<LoggedDecision>> {
  authorize(ctx, actor, orgId, "decision-log", "read");
  const { id, caller, request, allowed } = decisionLog;
  const where = and(
    eq(decisionLog.orgId, orgId),
    query.answer && eq(allowed, query.answer === "allowed"),
    matching(query, { caller, request: sql`${request}::text` }),
  );
  const listing = { table: decisionLog, where, sort: {}, newest: id, countAhead: 10_000 };
  return readPage(ctx.db, ctx.db.select().from(decisionLog).$dynamic(), listing, query);
}
