import { and, eq, gt, not, sql } from "drizzle-orm";
import { prepared } from "@/db/prepared";
import { consoleGrants, organizations, sessions, users, type Organization, type Session, type User } from "@/db/schema";
import type { Grant, UserActor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";

export interface SignedIn {
  actor: UserActor;
  user: Omit<User, "passwordHash">;
  organization: Organization;
  session: Session;
}

const SEEN_EVERY_MS = 5 * 60_000;

const grants = sql<Grant[]>`(
  select coalesce(json_agg(json_build_object('role', held.role, 'orgId', held.org_id)), '[]')
  from ${consoleGrants} held where held.user_id = ${users.id}
)`;

const readSession = prepared((db) =>
  db
    .select({ session: sessions, user: users, organization: organizations, grants })
    .from(sessions)
    .innerJoin(users, eq(users.id, sessions.userId))
    .innerJoin(organizations, eq(organizations.id, users.orgId))
    .where(
      and(eq(sessions.id, sql.placeholder("id")), gt(sessions.expiresAt, sql.placeholder("now")), not(users.disabled)),
    )
    .prepare("read_session"),
);

/** Who a session cookie stands for. Read afresh each time, so that revoking a session or a role is immediate. */
export async function findSession(
  ctx: Context,
  cookie: string | undefined,
  ip: string | null,
): Promise<SignedIn | undefined> {
  const sessionId = cookie && (await ctx.sessionCookie.read(cookie));
  return sessionId ? findSessionById(ctx, sessionId, ip) : undefined;
}

/** An id is no credential: call it only with one that a cookie or a token has vouched for. */
export async function findSessionById(
  ctx: Context,
  sessionId: string,
  ip: string | null,
): Promise<SignedIn | undefined> {
  const now = ctx.now();
  const [row] = await readSession(ctx.db).execute({ id: sessionId, now });
  if (!row) return undefined;

  const { session, organization } = row;
  const { passwordHash, ...user } = row.user;
  if (now.getTime() - session.lastSeenAt.getTime() > SEEN_EVERY_MS) {
    await ctx.db.update(sessions).set({ lastSeenAt: now }).where(eq(sessions.id, sessionId));
  }
  const name = `${organization.name}/${user.name}`;
  const actor: UserActor = { kind: "user", id: user.id, orgId: user.orgId, name, sessionId, ip, grants: row.grants };
  return { actor, user, organization, session };
}
