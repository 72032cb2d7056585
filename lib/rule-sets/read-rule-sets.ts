import { and, eq, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { adapters, models, rules, ruleSets, type Model, type RuleSet } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";

export type { RuleSet };

export interface RuleSetDetails extends RuleSet {
  model: Model;
  /** The adapter's name. */
  adapter: string | null;
}

export interface ListedRuleSet extends RuleSetDetails {
  ruleCount: number;
}

export const missingRuleSet = (): Refusal => new Refusal("rule_set.not_found");

const details = { ruleSet: ruleSets, model: models, adapter: adapters.name };

export async function readRuleSets(db: Database, where: SQL | undefined): Promise<RuleSetDetails[]> {
  const rows = await db
    .select(details)
    .from(ruleSets)
    .innerJoin(models, eq(models.id, ruleSets.modelId))
    .leftJoin(adapters, eq(adapters.id, ruleSets.adapterId))
    .where(where);
  return rows.map(({ ruleSet, ...rest }) => ({ ...ruleSet, ...rest }));
}

export async function getRuleSet(ctx: Context, actor: Actor, id: string): Promise<RuleSetDetails> {
  const [ruleSet] = await readRuleSets(ctx.db, eq(ruleSets.id, id));
  return authorizeRow(ctx, actor, ruleSet, "rule-set", "read", missingRuleSet);
}

export async function getRuleSetByName(
  ctx: Context,
  actor: Actor,
  orgId: string,
  name: string,
): Promise<RuleSetDetails> {
  authorize(ctx, actor, orgId, "rule-set", "read");
  const [ruleSet] = await readRuleSets(ctx.db, and(eq(ruleSets.orgId, orgId), eq(ruleSets.name, name)));
  if (!ruleSet) throw missingRuleSet();
  return ruleSet;
}

export async function listRuleSets(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<ListedRuleSet>> {
  authorize(ctx, actor, orgId, "rule-set", "read");
  const { name, displayName, description, createdAt } = ruleSets;
  const where = and(eq(ruleSets.orgId, orgId), matching(query, { name, displayName, description }));
  const select = ctx.db
    .select({ ...details, ruleCount: ctx.db.$count(rules, eq(rules.ruleSetId, ruleSets.id)) })
    .from(ruleSets)
    .innerJoin(models, eq(models.id, ruleSets.modelId))
    .leftJoin(adapters, eq(adapters.id, ruleSets.adapterId));
  const listing = { table: ruleSets, where, sort: { name, displayName, createdAt }, newest: createdAt };
  const page = await readPage(ctx.db, select.$dynamic(), listing, query);
  return { ...page, rows: page.rows.map(({ ruleSet, ...rest }) => ({ ...ruleSet, ...rest })) };
}
