import { eq } from "drizzle-orm";
import * as schema from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";

const tables = {
  user: schema.users,
  group: schema.groups,
  application: schema.applications,
  provider: schema.providers,
  role: schema.roles,
  permission: schema.permissions,
  model: schema.models,
  "rule set": schema.ruleSets,
  "signing key": schema.signingKeys,
  webhook: schema.webhooks,
  "mail server": schema.mailServers,
};

/** What deleting the organization would take with it. Kinds it has none of are left out. */
export async function contentsOf(
  ctx: Context,
  actor: Actor,
  orgId: string,
): Promise<{ noun: string; count: number }[]> {
  authorize(ctx, actor, null, "organization", "delete");
  const counts = Object.entries(tables).map(async ([noun, table]) => ({
    noun,
    count: await ctx.db.$count(table, eq(table.orgId, orgId)),
  }));
  return (await Promise.all(counts)).filter(({ count }) => count > 0);
}
