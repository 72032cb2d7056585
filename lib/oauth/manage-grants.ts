import { and, eq, gt, inArray, sql, type SQL } from "drizzle-orm";
import { applications, organizations, sessions, tokenGrants, users, type TokenGrant } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { denial } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { authorizeEnding, canSeeAllSessions } from "@/lib/sessions/session-access";
import { queueLogouts } from "./back-channel";

/** A grant as admins see one, with the names of what it joins. */
export interface GrantView extends Pick<TokenGrant, "id" | "userId" | "scopes" | "createdAt" | "expiresAt"> {
  orgId: string;
  organization: string;
  application: string;
  user: string;
}

const { id, userId, scopes, createdAt, expiresAt } = tokenGrants;

// Subqueries, not joins, so that a search can be counted from the one table.
const user = sql<string>`(select holder.name from ${users} holder where holder.id = ${tokenGrants}.user_id)`;
const ofApplication = sql`from ${applications} app join ${organizations} org on org.id = app.org_id
  where app.id = ${tokenGrants}.application_id`;
const application = sql<string>`(select app.name ${ofApplication})`;
const organization = sql<string>`(select org.name ${ofApplication})`;
const orgId = sql<string>`(select org.id ${ofApplication})`;

const view = { id, userId, scopes, createdAt, expiresAt, user, application, organization, orgId };

function unexpired(ctx: Context): SQL | undefined {
  const liveSessions = ctx.db.select({ id: sessions.id }).from(sessions).where(gt(sessions.expiresAt, ctx.now()));
  return and(gt(expiresAt, ctx.now()), inArray(tokenGrants.sessionId, liveSessions));
}

/** Without an organization: every one for an owner, and otherwise the actor's own. */
export async function listGrants(
  ctx: Context,
  actor: Actor,
  inOrg: string | null,
  query: ListQuery,
): Promise<Page<GrantView>> {
  const scope = inOrg ?? ("orgId" in actor && !canSeeAllSessions(ctx, actor, null) ? actor.orgId : null);
  if (!canSeeAllSessions(ctx, actor, scope)) throw denial(actor);
  const appsOf = (org: string) =>
    ctx.db.select({ id: applications.id }).from(applications).where(eq(applications.orgId, org));
  const names = { name: id, user, application, organization };
  const where = and(
    scope === null ? undefined : inArray(tokenGrants.applicationId, appsOf(scope)),
    unexpired(ctx),
    matching(query, names),
  );
  const listing = { table: tokenGrants, where, sort: { ...names, createdAt }, newest: createdAt };
  return readPage(ctx.db, ctx.db.select(view).from(tokenGrants).$dynamic(), listing, query);
}

export async function getGrant(ctx: Context, actor: Actor, grantId: string): Promise<GrantView> {
  const [grant] = await ctx.db
    .select(view)
    .from(tokenGrants)
    .where(and(eq(id, grantId), unexpired(ctx)));
  if (!grant) throw actor.grants.length > 0 ? new Refusal("token.not_found") : denial(actor);
  if (!canSeeAllSessions(ctx, actor, grant.orgId)) throw denial(actor);
  return grant;
}

/** Ends one grant with its tokens, and tells the application. The session and the consent stay. */
export async function revokeGrant(ctx: Context, actor: Actor, grantId: string): Promise<void> {
  const grant = await getGrant(ctx, actor, grantId);
  await change(ctx, actor, async (tx, record) => {
    const object = await authorizeEnding(ctx, actor, tx, grant.userId);
    await queueLogouts(tx, eq(id, grantId));
    const ended = await tx.delete(tokenGrants).where(eq(id, grantId)).returning({ id });
    if (ended.length === 0) throw new Refusal("token.not_found");
    record("delete-token", { object, before: { application: grant.application } });
  });
}
