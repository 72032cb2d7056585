import { and, eq, gt, inArray, not, sql, type SQL } from "drizzle-orm";
import { sessions, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, denial } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { canSeeAllSessions } from "./session-access";

export interface SignedInUser {
  name: string;
  /** Oldest first. */
  sessionIds: string[];
  since: Date;
}

function isSignedIn(ctx: Context): SQL {
  return inArray(
    users.id,
    ctx.db.select({ id: sessions.userId }).from(sessions).where(gt(sessions.expiresAt, ctx.now())),
  );
}

/** The users of an organization who have a live session. */
export async function listSignedIn(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<SignedInUser>> {
  if (!canSeeAllSessions(ctx, actor, orgId)) throw denial(actor);
  const live = sql`from ${sessions} own where own.user_id = ${users}.id and own.expires_at > ${ctx.now()}`;
  const since = sql`(select min(own.created_at) ${live})`.mapWith(sessions.createdAt);
  const sessionIds = sql<string[]>`array(select own.id ${live} order by own.created_at)`;
  const { name } = users;
  const where = and(eq(users.orgId, orgId), isSignedIn(ctx), matching(query, { name }));
  const listing = { table: users, where, sort: { name, createdAt: since }, newest: since };
  return readPage(ctx.db, ctx.db.select({ name, sessionIds, since }).from(users).$dynamic(), listing, query);
}

/** An organization's users: all of them, or those with or without a live session. */
export async function countUsers(ctx: Context, actor: Actor, orgId: string, signedIn?: boolean): Promise<number> {
  authorize(ctx, actor, orgId, "user", "read");
  const state = signedIn === undefined ? undefined : signedIn ? isSignedIn(ctx) : not(isSignedIn(ctx));
  return ctx.db.$count(users, and(eq(users.orgId, orgId), state));
}
