import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { organizations, type Organization } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { withinReach } from "@/lib/access/reach";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";

export type { Organization };

/** Only someone who may see every organization learns that one does not exist. */
function visible(ctx: Context, actor: Actor, organization: Organization | undefined): Organization {
  authorize(ctx, actor, organization?.id ?? null, "organization", "read");
  if (!organization) throw new Refusal("organization.not_found");
  return organization;
}

export async function getOrganization(ctx: Context, actor: Actor, id: string): Promise<Organization> {
  const [organization] = await ctx.db.select().from(organizations).where(eq(organizations.id, id));
  return visible(ctx, actor, organization);
}

export async function getOrganizationByName(ctx: Context, actor: Actor, name: string): Promise<Organization> {
  const [organization] = await ctx.db.select().from(organizations).where(eq(organizations.name, name));
  return visible(ctx, actor, organization);
}

/** The organizations the actor may see. */
export async function listOrganizations(ctx: Context, actor: Actor, query: ListQuery): Promise<Page<Organization>> {
  const { id, name, displayName, createdAt } = organizations;
  const where = and(withinReach(ctx, actor, id, "organization"), matching(query, { name, displayName }));
  const listing = { table: organizations, where, sort: { name, displayName, createdAt }, newest: createdAt };
  return readPage(ctx.db, ctx.db.select().from(organizations).$dynamic(), listing, query);
}

export async function lockOrganization(tx: Database, id: string): Promise<Organization> {
  const [organization] = await tx.select().from(organizations).where(eq(organizations.id, id)).for("no key update");
  if (!organization) throw new Refusal("organization.not_found");
  return organization;
}
