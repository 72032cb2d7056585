import { and, eq, getTableColumns, isNotNull, sql, type SQL } from "drizzle-orm";
import { applicationProviders, applications, identities, providers, type Provider } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";

/** A provider as callers see it: without its secret. */
export interface ProviderView extends Omit<Provider, "sealedSecret"> {
  hasSecret: boolean;
  linkedAccounts: number;
  applications: Reference[];
}

const { sealedSecret, ...visibleColumns } = getTableColumns(providers);
// Written out, because Drizzle leaves the table's name off columns in a query of one table.
const view = {
  ...visibleColumns,
  hasSecret: sql<boolean>`${isNotNull(sealedSecret)}`,
  linkedAccounts: sql<number>`(select count(*)::int from ${identities} link where link.provider_id = providers.id)`,
  applications: sql<Reference[]>`(
    select coalesce(json_agg(json_build_object('id', app.id, 'name', app.name) order by app.name), '[]')
    from ${applicationProviders} offer join ${applications} app on app.id = offer.application_id
    where offer.provider_id = providers.id
  )`,
};

export const noProvider = (): Refusal => new Refusal("provider.not_found");

async function readOne(ctx: Context, actor: Actor, where: SQL | undefined): Promise<ProviderView> {
  const [row] = await ctx.db.select(view).from(providers).where(where);
  return authorizeRow(ctx, actor, row, "provider", "read", noProvider);
}

export function getProvider(ctx: Context, actor: Actor, id: string): Promise<ProviderView> {
  return readOne(ctx, actor, eq(providers.id, id));
}

export async function getProviderByName(
  ctx: Context,
  actor: Actor,
  orgId: string,
  name: string,
): Promise<ProviderView> {
  authorize(ctx, actor, orgId, "provider", "read");
  return readOne(ctx, actor, and(eq(providers.orgId, orgId), eq(providers.name, name)));
}

export async function listProviders(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<ProviderView>> {
  authorize(ctx, actor, orgId, "provider", "read");
  const { name, displayName, type, createdAt } = providers;
  const where = and(eq(providers.orgId, orgId), matching(query, { name, displayName, type }));
  const select = ctx.db.select(view).from(providers).$dynamic();
  const sort = { name, displayName, type, createdAt };
  return readPage(ctx.db, select, { table: providers, where, sort, newest: createdAt }, query);
}

export type ProviderChoice = Pick<Provider, "id" | "name" | "displayName" | "type">;

/** All of an organization's providers, for an application to choose from. */
export async function providerChoices(ctx: Context, actor: Actor, orgId: string): Promise<ProviderChoice[]> {
  authorize(ctx, actor, orgId, "provider", "read");
  const { id, name, displayName, type } = providers;
  return ctx.db.select({ id, name, displayName, type }).from(providers).where(eq(providers.orgId, orgId)).orderBy(name);
}
