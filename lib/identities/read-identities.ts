import { and, eq, getTableColumns, inArray, sql } from "drizzle-orm";
import { identities, providers, users, type Identity } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { getUser } from "@/lib/users/read-users";
import type { Source } from "./store";

export interface LinkedAccount extends Identity {
  provider: Source;
  /** What people call the user. */
  user: string;
  userEmail: string | null;
}

const providerName = sql<string>`coalesce(nullif(${providers.displayName}, ''), ${providers.name})`;
const provider = { id: providers.id, name: providers.name, displayName: providers.displayName, type: providers.type };
const user = sql<string>`coalesce(nullif(${users.displayName}, ''), ${users.name})`;
const ofUser = eq(users.id, identities.userId);
const ofProvider = eq(providers.id, identities.providerId);

const selectLinked = ({ db }: Context) =>
  db
    .select({ ...getTableColumns(identities), provider, user, userEmail: users.email })
    .from(identities)
    .innerJoin(users, ofUser)
    .innerJoin(providers, ofProvider);

export async function identitiesOf(ctx: Context, actor: Actor, userId: string): Promise<LinkedAccount[]> {
  if (actor.kind !== "user" || actor.id !== userId) await getUser(ctx, actor, userId);
  return selectLinked(ctx).where(eq(identities.userId, userId)).orderBy(providers.name);
}

export async function listIdentities(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<LinkedAccount>> {
  authorize(ctx, actor, orgId, "user", "read");
  const { upstreamId, username, email, createdAt } = identities;
  const inOrganization = eq(identities.orgId, orgId);
  const ours = {
    user,
    name: users.name,
    userEmail: users.email,
    providerName,
    providerKey: provider.name,
    type: provider.type,
  };
  const text = matching(query, { ...ours, upstreamId, username, email });
  // A subquery, because the page's count reads the one table alone.
  const found = ctx.db
    .select({ id: identities.id })
    .from(identities)
    .innerJoin(users, ofUser)
    .innerJoin(providers, ofProvider)
    .where(and(inOrganization, text));
  const where = and(inOrganization, text && inArray(identities.id, found));
  const sort = {
    user: sql`lower(${user})`,
    provider: sql`lower(${providerName})`,
    createdAt,
    lastUsedAt: sql`coalesce(${identities.lastUsedAt}, '-infinity')`,
  };
  return readPage(ctx.db, selectLinked(ctx).$dynamic(), { table: identities, where, sort, newest: createdAt }, query);
}
