import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules, type Rule } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { checkRule, type Model } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import { writableSet } from "./open-rule-set";
import type { NewRule, RuleLine } from "./schemas";
import { checkRoom, fingerprint, ruleRefusal } from "./stored-rules";

/** A rule's id, or the rule itself, which is how Casbin names one. */
export type RuleKey = number | RuleLine;

/** What an event says of a rule. Nodes are told of the change from this, too. */
export interface RecordedRule {
  rule: [ptype: string, ...values: string[]];
  description: string;
  active: boolean;
}

export function addRule(ctx: Context, actor: Actor, ruleSetId: string, input: NewRule): Promise<Rule> {
  return change(ctx, actor, async (tx, record) => {
    const { set, model } = await writableSet(ctx, actor, tx, ruleSetId);
    const rule = await insert(tx, model, { ...input, ruleSetId, author: actor.name, createdAt: ctx.now() });
    await checkRoom(tx, ruleSetId, 0);
    record("add-policy", { object: set, after: recorded(rule) });
    return rule;
  });
}

/** The new rule goes last. It takes over the old one's switch, and its description unless another is given. */
export function replaceRule(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  key: RuleKey,
  input: NewRule,
): Promise<Rule> {
  return change(ctx, actor, async (tx, record) => {
    const { set, model } = await writableSet(ctx, actor, tx, ruleSetId);
    const old = await changeable(tx, ruleSetId, key);
    const { description = old.description } = input;
    const sameLine = fingerprint(input) === old.fingerprint;
    if (sameLine && description === old.description) return old;

    await tx.delete(rules).where(eq(rules.id, old.id));
    // A new description alone must not change which rule wins, so then the rule keeps its place.
    const kept = { ruleSetId, description, active: old.active, ...(sameLine && { id: old.id }) };
    const rule = await insert(tx, model, { ...input, ...kept, author: actor.name, createdAt: ctx.now() });
    const before = sameLine ? { description: old.description } : recorded(old);
    record("update-policy", { object: set, before, after: recorded(rule) });
    return rule;
  });
}

export function removeRule(ctx: Context, actor: Actor, ruleSetId: string, key: RuleKey): Promise<void> {
  return change(ctx, actor, async (tx, record) => {
    const { set } = await writableSet(ctx, actor, tx, ruleSetId);
    const rule = await changeable(tx, ruleSetId, key);
    await tx.delete(rules).where(eq(rules.id, rule.id));
    record("remove-policy", { object: set, before: recorded(rule) });
  });
}

/** A rule that is switched off keeps its place, and takes no part in decisions or exports. */
export function setRuleActive(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  key: RuleKey,
  active: boolean,
): Promise<Rule> {
  return change(ctx, actor, async (tx, record) => {
    const { set, model } = await writableSet(ctx, actor, tx, ruleSetId);
    const old = await changeable(tx, ruleSetId, key);
    if (old.active === active) return old;
    if (active) check(model, old);
    const rule = only(await tx.update(rules).set({ active }).where(eq(rules.id, old.id)).returning());
    if (active) record("enable-policy", { object: set, after: recorded(rule) });
    else record("disable-policy", { object: set, before: recorded(old) });
    return rule;
  });
}

function recorded({ ptype, values, description, active }: Rule): RecordedRule {
  return { rule: [ptype, ...values], description, active };
}

function check(model: Model, { ptype, values }: RuleLine): void {
  // PostgreSQL would store another character in its place, and the rule could not be named again.
  if (values.some((value) => /\p{Surrogate}/u.test(value))) {
    throw new Refusal("rule.invalid", { message: "A value has a broken character. Remove it." });
  }
  try {
    checkRule(model, ptype, values);
  } catch (error) {
    throw ruleRefusal(error);
  }
}

async function find(tx: Database, ruleSetId: string, key: RuleKey): Promise<Rule | undefined> {
  const named = typeof key === "number" ? eq(rules.id, key) : eq(rules.fingerprint, fingerprint(key));
  const [rule] = await tx
    .select()
    .from(rules)
    .where(and(eq(rules.ruleSetId, ruleSetId), named));
  return rule;
}

async function changeable(tx: Database, ruleSetId: string, key: RuleKey): Promise<Rule> {
  const rule = await find(tx, ruleSetId, key);
  if (!rule) throw new Refusal("rule.not_found");
  if (rule.static) throw new Refusal("rule.static");
  return rule;
}

async function insert(tx: Database, model: Model, row: Omit<typeof rules.$inferInsert, "fingerprint">): Promise<Rule> {
  check(model, row);
  const [rule] = await tx
    .insert(rules)
    .values({ ...row, fingerprint: fingerprint(row) })
    .onConflictDoNothing()
    .returning();
  if (rule) return rule;
  throw new Refusal((await find(tx, row.ruleSetId, row))?.active ? "rule.exists" : "rule.inactive");
}
