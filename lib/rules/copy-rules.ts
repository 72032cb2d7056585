import { and, eq, or, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { readHeads } from "@/lib/policies/read-revisions";
import { readableSet } from "./open-rule-set";
import { rulesWhere } from "./read-rules";
import type { CopyFilter, RuleLine } from "./schemas";
import { SNAPSHOT, valueAt } from "./stored-rules";

export interface RuleCopy {
  revision: number;
  /** In the set's order, which is that of their ids. */
  rules: (RuleLine & { id: number })[];
}

/** The active rules that pass any of the filters, all at one revision, for a service that decides by itself. */
export async function copyRules(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  filters: CopyFilter[] | undefined,
): Promise<RuleCopy> {
  const { orgId } = await readableSet(ctx, actor, ruleSetId);
  const where = filters && (or(...filters.flatMap(conditions)) ?? sql`false`);
  return ctx.db.transaction(
    async (tx) => ({ revision: await revisionOf(tx, orgId), rules: await rulesWhere(tx, ruleSetId, where) }),
    SNAPSHOT,
  );
}

/** The revision that a copy would have now. */
export async function copyRevision(ctx: Context, actor: Actor, ruleSetId: string): Promise<number> {
  return revisionOf(ctx.db, (await readableSet(ctx, actor, ruleSetId)).orgId);
}

async function revisionOf(db: Database, orgId: string): Promise<number> {
  const [head] = await readHeads(db, "id", [orgId]);
  return head?.revision ?? 0;
}

function conditions(filter: CopyFilter): (SQL | undefined)[] {
  return Object.entries(filter).map(([ptype, columns]) =>
    and(
      eq(rules.ptype, ptype),
      ...columns.map((wanted, column) => {
        if (wanted === "") return undefined;
        if (typeof wanted === "string") return eq(valueAt(column), wanted);
        if (Array.isArray(wanted)) return sql`${valueAt(column)} = any(${sql.param(wanted)}::text[])`;
        return sql`starts_with(${valueAt(column)}, ${wanted.prefix})`;
      }),
    ),
  );
}
