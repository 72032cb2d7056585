import { createHash } from "node:crypto";
import { and, eq, gt, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules } from "@/db/schema";
import { isEngineError } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import { RULES_LIMIT, type RuleLine } from "./schemas";

const PAGE = 2000;

export const SNAPSHOT = { isolationLevel: "repeatable read", accessMode: "read only" } as const;

/** Rules of one type that hold one of `oneOf` in a column. With none given, every rule of that type. */
export interface RuleFilter {
  ptype: string;
  column?: number;
  oneOf?: readonly string[];
}

export function fingerprint({ ptype, values }: RuleLine): string {
  return createHash("sha256")
    .update(JSON.stringify([ptype, ...values]))
    .digest("base64url");
}

/** The value in a column, counting from 0. */
export function valueAt(column: number): SQL {
  return sql`${rules.values}[${column + 1}::int]`;
}

export function ruleCondition({ ptype, column = 0, oneOf = [] }: RuleFilter): SQL | undefined {
  const listed = oneOf.length > 0 ? sql`${valueAt(column)} = any(${sql.param(oneOf)}::text[])` : undefined;
  return and(eq(rules.ptype, ptype), listed);
}

/** A set's active rules in order, a page at a time. Pages agree with each other only within a snapshot. */
export async function* activeRules(db: Database, ruleSetId: string, where?: SQL): AsyncGenerator<RuleLine[]> {
  // As JSON, because the driver parses that many times faster than an array.
  const columns = { id: rules.id, ptype: rules.ptype, values: sql<string[]>`to_json(${rules.values})` };
  for (let after: number | undefined = 0; after !== undefined;) {
    const page: (RuleLine & { id: number })[] = await db
      .select(columns)
      .from(rules)
      .where(and(eq(rules.ruleSetId, ruleSetId), gt(rules.id, after), eq(rules.active, true), where))
      .orderBy(rules.id)
      .limit(PAGE);
    yield page;
    after = page[PAGE - 1]?.id;
  }
}

/** Refuses unless the set has room for `more` rules. */
export async function checkRoom(tx: Database, ruleSetId: string, more: number): Promise<void> {
  const own = eq(rules.ruleSetId, ruleSetId);
  // The ends of the index usually settle it, and counting would visit every rule.
  const span = sql`coalesce(max(${rules.id}) - min(${rules.id}) + 1, 0)`.mapWith(Number);
  const [ids] = await tx.select({ span }).from(rules).where(own);
  if ((ids?.span ?? 0) + more <= RULES_LIMIT) return;
  if ((await tx.$count(rules, own)) + more > RULES_LIMIT) throw new Refusal("rule.too_many");
}

/** What the engine found wrong with a rule or a file, as a refusal. */
export function ruleRefusal(error: unknown): unknown {
  if (!isEngineError(error)) return error;
  const { line, message } = error;
  return new Refusal("rule.invalid", { message: line === undefined ? message : `Line ${line}: ${message}` });
}
