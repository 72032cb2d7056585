import { and, eq, gt, not, sql } from "drizzle-orm";
import { applications, organizations, sessions, tokenGrants, users } from "@/db/schema";
import type { Application, Organization, Session, TokenGrant, User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { passesGate } from "@/lib/sign-in/gate";
import { randomToken } from "@/lib/tokens";

/** A grant outlasts its tokens by the time that a code may wait to be exchanged. */
const SPARE_SECONDS = 15 * 60;

export interface NewGrant {
  session: Pick<Session, "id">;
  user: Pick<User, "id">;
  application: Pick<Application, "id" | "accessTokenSeconds" | "refreshTokenSeconds">;
  scopes: readonly string[];
}

/** A grant that still stands, with everything it stands on. */
export interface LiveGrant extends TokenGrant {
  user: Omit<User, "passwordHash">;
  organization: Organization;
  application: Application;
  session: Session;
}

/** Records one authorization. It checks nothing: whoever calls it has decided, and `findGrant` checks again. */
export async function openGrant(ctx: Context, { session, user, application, scopes }: NewGrant): Promise<TokenGrant> {
  const now = ctx.now();
  const seconds = Math.max(application.accessTokenSeconds, application.refreshTokenSeconds) + SPARE_SECONDS;
  const links = { userId: user.id, applicationId: application.id, sessionId: session.id };
  const times = { createdAt: now, lastUsedAt: now, expiresAt: new Date(now.getTime() + seconds * 1000) };
  const row = { id: randomToken(), scopes: [...scopes], ...links, ...times };
  return only(await ctx.db.insert(tokenGrants).values(row).returning());
}

/** Read afresh each time, so that the end of a session, an account or a required membership is felt at once. */
export async function findGrant(ctx: Context, id: string): Promise<LiveGrant | undefined> {
  const now = ctx.now();
  const [row] = await ctx.db
    .select({ tokenGrants, users, organization: organizations, application: applications, session: sessions })
    .from(tokenGrants)
    .innerJoin(sessions, and(eq(sessions.id, tokenGrants.sessionId), gt(sessions.expiresAt, now)))
    .innerJoin(users, and(eq(users.id, tokenGrants.userId), not(users.disabled)))
    .innerJoin(applications, and(eq(applications.id, tokenGrants.applicationId), eq(applications.orgId, users.orgId)))
    .innerJoin(organizations, eq(organizations.id, users.orgId))
    .where(and(eq(tokenGrants.id, id), gt(tokenGrants.expiresAt, now), eq(applications.allowSignIn, true)));
  if (!row) return undefined;

  const { organization, application, session } = row;
  const { passwordHash, ...user } = row.users;
  if (!(await passesGate(ctx, application, user))) return undefined;
  return { ...row.tokenGrants, user, organization, application, session };
}

/** Notes that tokens were issued under a grant, and keeps it for as long as they last. */
export async function touchGrant(ctx: Context, id: string): Promise<void> {
  const now = ctx.now();
  const seconds = sql`greatest(${applications.accessTokenSeconds}, ${applications.refreshTokenSeconds})`;
  await ctx.db
    .update(tokenGrants)
    .set({ lastUsedAt: now, expiresAt: sql`${now}::timestamptz + make_interval(secs => ${seconds})` })
    .from(applications)
    .where(and(eq(tokenGrants.id, id), gt(tokenGrants.expiresAt, now), eq(applications.id, tokenGrants.applicationId)));
}

/** Ends a grant, and with it every code and token issued under it. It authorizes nothing. */
export async function endGrant(ctx: Context, id: string): Promise<void> {
  await ctx.db.delete(tokenGrants).where(eq(tokenGrants.id, id));
}
