import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { models, organizations, ruleSets, type RuleSet } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { parseModel, type Model } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";

const missing = (): Refusal => new Refusal("rule_set.not_found");

export async function readableSet(ctx: Context, actor: Actor, id: string): Promise<RuleSet> {
  const [row] = await ctx.db.select().from(ruleSets).where(eq(ruleSets.id, id));
  return authorizeRow(ctx, actor, row, "rule-set", "read", missing);
}

/** Only someone with the right in that organization learns whether the set exists. */
export async function ruleSetNamed(
  ctx: Context,
  actor: Actor,
  { owner, name }: { owner: string; name: string },
  action: "read" | "update",
): Promise<RuleSet> {
  const [row] = await ctx.db
    .select({ orgId: organizations.id, set: ruleSets })
    .from(organizations)
    .leftJoin(ruleSets, and(eq(ruleSets.orgId, organizations.id), eq(ruleSets.name, name)))
    .where(eq(organizations.name, owner));
  authorize(ctx, actor, row?.orgId ?? null, "rule-set", action);
  if (!row?.set) throw missing();
  return row.set;
}

export async function modelOf(db: Database, set: RuleSet): Promise<Model> {
  return parseModel(only(await db.select().from(models).where(eq(models.id, set.modelId))).text);
}

/**
 * Writers of one set take turns, so that rule ids and revisions come in the same order. The model's row is held too:
 * a change to the model waits for this write and then sees its rules, or the write waits and sees the new model.
 */
export async function lockRuleSet(tx: Database, id: string): Promise<{ set: RuleSet; model: Model }> {
  const [set] = await tx.select().from(ruleSets).where(eq(ruleSets.id, id)).for("no key update");
  if (!set) throw missing();
  const { text } = only(await tx.select().from(models).where(eq(models.id, set.modelId)).for("share"));
  return { set, model: parseModel(text) };
}

/** Authorizes first, so that nobody without the right can hold the lock or wait for it. */
export async function writableSet(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
): Promise<{ set: RuleSet; model: Model }> {
  const [row] = await tx.select().from(ruleSets).where(eq(ruleSets.id, id));
  authorizeRow(ctx, actor, row, "rule-set", "update", missing);
  return lockRuleSet(tx, id);
}
