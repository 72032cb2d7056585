import { and, eq, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { writePolicyFile } from "@/lib/engine/policy-file";
import { matching, readPage } from "@/lib/lists/paging";
import type { Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { readableSet } from "./open-rule-set";
import type { RuleLine, RuleQuery, RuleView } from "./schemas";
import { activeRules, ruleCondition, SNAPSHOT, valueAt, type RuleFilter } from "./stored-rules";

const MOST_IN_A_REPLY = 100_000;

/** In the set's own order, unless the query sorts by `ptype`, `author`, `createdAt` or a column: `v0`, `v1`… */
export async function listRules(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  query: RuleQuery,
): Promise<Page<RuleView>> {
  await readableSet(ctx, actor, ruleSetId);
  const { id, ptype, values, description, active, author, createdAt } = rules;
  const where = and(
    eq(rules.ruleSetId, ruleSetId),
    query.ptype ? eq(ptype, query.ptype) : undefined,
    query.active === undefined ? undefined : eq(active, query.active),
    matching(query, { rule: sql`${ptype} || ', ' || array_to_string(${values}, ', ')`, description, author }),
    ...(query.columns ?? []).map((q, column) => matching({ q }, { value: valueAt(column) })),
  );
  const column = /^v(\d\d?)$/.exec(query.sort ?? "");
  const sort = { ptype, author, createdAt, ...(column && { [column[0]]: valueAt(Number(column[1])) }) };
  const view = { id, ptype, values, description, active, static: rules.static, author, createdAt };
  const select = ctx.db.select(view).from(rules).$dynamic();
  return readPage(ctx.db, select, { table: rules, where, sort, newest: id }, { ...query, order: query.order ?? "asc" });
}

/** The active rules that pass every filter, in order. */
export async function findRules(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  filters: RuleFilter[],
): Promise<(RuleLine & { id: number })[]> {
  await readableSet(ctx, actor, ruleSetId);
  return rulesWhere(ctx.db, ruleSetId, and(...filters.map(ruleCondition)));
}

/** Refuses, rather than cuts short, a list that is too long for one reply. */
export async function rulesWhere(
  db: Database,
  ruleSetId: string,
  where: SQL | undefined,
): Promise<(RuleLine & { id: number })[]> {
  const found = await db
    .select({ id: rules.id, ptype: rules.ptype, values: sql<string[]>`to_json(${rules.values})` })
    .from(rules)
    .where(and(eq(rules.ruleSetId, ruleSetId), eq(rules.active, true), where))
    .orderBy(rules.id)
    .limit(MOST_IN_A_REPLY + 1);
  if (found.length <= MOST_IN_A_REPLY) return found;
  throw new Refusal("list.too_long", { message: "A reply holds 100,000 rules. Filter them, or use export-policies." });
}

/** Hands `save` the active rules as a policy.csv, in pieces. It holds a snapshot open, so it should not dawdle. */
export async function exportRules<T>(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  save: (file: AsyncIterable<string>) => Promise<T>,
): Promise<T> {
  await readableSet(ctx, actor, ruleSetId);
  return ctx.db.transaction((tx) => {
    async function* lines(): AsyncGenerator<RuleLine> {
      for await (const page of activeRules(tx, ruleSetId)) yield* page;
    }
    return save(writePolicyFile(lines()));
  }, SNAPSHOT);
}
