import { and, eq, getTableColumns, isNotNull, sql, type SQL } from "drizzle-orm";
import { applications, organizations, signingKeys, type Application } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import { withinReach } from "@/lib/access/reach";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { offersColumn, type NamedOffer } from "@/lib/providers/offers";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";
import { groupLink, required, roleLink } from "./requirements";

/** An application as callers see it: without its secrets. */
export interface ApplicationView extends Omit<Application, "sealedSecret" | "sealedOldSecret"> {
  orgName: string;
  hasSecret: boolean;
  /** The key that signs its tokens, whether chosen or the default. */
  signingKeyName: string | null;
  requiredGroups: Reference[];
  requiredRoles: Reference[];
  providers: NamedOffer[];
}

const { sealedSecret, sealedOldSecret, ...visibleColumns } = getTableColumns(applications);
const view = {
  ...visibleColumns,
  orgName: organizations.name,
  hasSecret: sql<boolean>`${isNotNull(sealedSecret)}`,
  signingKeyName: sql<string | null>`(
    select signer.name from ${signingKeys} signer
    where signer.org_id = ${applications.orgId} and coalesce(signer.id = ${applications.signingKeyId}, signer.is_default)
  )`,
  requiredGroups: required(groupLink),
  requiredRoles: required(roleLink),
  providers: offersColumn,
};
const inOrganization = eq(organizations.id, applications.orgId);

export const noApplication = (): Refusal => new Refusal("application.not_found");

async function readOne(ctx: Context, actor: Actor, where: SQL): Promise<ApplicationView> {
  const [row] = await ctx.db.select(view).from(applications).innerJoin(organizations, inOrganization).where(where);
  return authorizeRow(ctx, actor, row, "application", "read", noApplication);
}

export function getApplication(ctx: Context, actor: Actor, id: string): Promise<ApplicationView> {
  return readOne(ctx, actor, eq(applications.id, id));
}

export function getApplicationByName(ctx: Context, actor: Actor, name: string): Promise<ApplicationView> {
  return readOne(ctx, actor, eq(applications.name, name));
}

/** One organization's applications or, with a null `orgId`, all that the actor may see. */
export async function listApplications(
  ctx: Context,
  actor: Actor,
  orgId: string | null,
  query: ListQuery,
): Promise<Page<ApplicationView>> {
  if (orgId) authorize(ctx, actor, orgId, "application", "read");
  const { name, displayName, clientId, apiAccess, createdAt } = applications;
  const where = and(
    orgId ? eq(applications.orgId, orgId) : withinReach(ctx, actor, applications.orgId, "application"),
    matching(query, { name, displayName, clientId }),
  );
  const select = ctx.db.select(view).from(applications).innerJoin(organizations, inOrganization).$dynamic();
  const sort = { name, displayName, apiAccess, createdAt };
  return readPage(ctx.db, select, { table: applications, where, sort, newest: createdAt }, query);
}
