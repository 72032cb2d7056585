import { eq } from "drizzle-orm";
import { applications, permissions, roles, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, can } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";

const tables = { user: users, role: roles, permission: permissions, application: applications };

type Kind = keyof typeof tables;

/** How many of each kind an organization has. Kinds the actor may not read are left out. */
export async function countObjects(ctx: Context, actor: Actor, orgId: string): Promise<Partial<Record<Kind, number>>> {
  authorize(ctx, actor, orgId, "organization", "read");
  const readable = (Object.keys(tables) as Kind[]).filter((kind) => can(ctx, actor, orgId, kind, "read"));
  const counts = readable.map(
    async (kind) => [kind, await ctx.db.$count(tables[kind], eq(tables[kind].orgId, orgId))] as const,
  );
  return Object.fromEntries(await Promise.all(counts));
}
