import { and, eq, sql } from "drizzle-orm";
import { adapters, groups, models, roles, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";

const tables = { user: users, group: groups, role: roles, model: models, adapter: adapters };

/** Whoever may read a permission sees its model's name. */
const guards = { user: "user", group: "group", role: "role", model: "permission", adapter: "rule-set" } as const;

export type Referable = keyof typeof tables;

/** The ids of those names that exist in an organization. Usernames match in any case, as they do at sign-in. */
export async function idsByName(
  ctx: Context,
  actor: Actor,
  orgId: string,
  kind: Referable,
  names: readonly string[],
): Promise<Map<string, string>> {
  authorize(ctx, actor, orgId, guards[kind], "read");
  const table = tables[kind];
  const same = kind === "user" ? sql`lower(${table.name}) = lower(wanted)` : sql`${table.name} = wanted`;
  const rows = await ctx.db
    .select({ name: sql<string>`wanted`, id: table.id })
    .from(table)
    .innerJoin(sql`unnest(${sql.param(names)}::text[]) wanted`, and(eq(table.orgId, orgId), same));
  return new Map(rows.map(({ name, id }) => [name, id]));
}
