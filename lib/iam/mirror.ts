import { and, eq, ne, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { iamUsers, users, type User } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import type { RemotePerson } from "@/lib/casdoor/remote/client";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { displayName, email, line, optionalUrl } from "@/lib/schemas";
import { endSessions } from "@/lib/sessions/end-sessions";
import { finishSignIn, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { digest } from "@/lib/tokens";
import { aboutUser, insertUser } from "@/lib/users/insert-user";
import { username } from "@/lib/users/schemas";

/** Brings our copy of the person up to date, and signs them in. */
export async function signInMirrored(
  ctx: Context,
  visit: Visit,
  iamUrl: string,
  person: RemotePerson,
  methods: string[],
): Promise<SignInStep> {
  const orgId = visit.portal.organization.id;
  const user = await change(ctx, anonymous(visit.ip), async (tx, record) => {
    // Two first sign-ins at once have no row to queue on.
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext(${`iam-user:${person.id}`}))`);
    const [before] = await tx.select().from(users).where(eq(users.id, person.id)).for("no key update");
    if (before && before.orgId !== orgId) throw new Refusal("portal.wrong_organization");

    const profile = await profileOf(tx, orgId, person, before);
    let after =
      before ??
      (await insertUser(tx, record, { ...profile, id: person.id, orgId, name: await nameFor(tx, orgId, person) }));
    // An imported user arrives with a hash. A username stays, because rules know people by it, unless it is an old address.
    const name =
      after.name.includes("@") && after.email !== profile.email ? await nameFor(tx, orgId, person) : undefined;
    const changed = edits(after, { ...profile, name, passwordHash: null });
    if (changed) {
      const update = tx.update(users).set({ ...changed, ...nextVersion(ctx, after) });
      after = only(await update.where(eq(users.id, person.id)).returning());
      record("update-user", { object: aboutUser(after), before, after });
    }
    await tx
      .insert(iamUsers)
      .values({ userId: after.id, iamUrl })
      .onConflictDoUpdate({ target: iamUsers.userId, set: { iamUrl } });
    return after;
  });
  return finishSignIn(ctx, visit, user, methods);
}

/** After a reset at the IAM, whoever knew the old password must not stay signed in here. */
export async function signOutMirrored(ctx: Context, orgId: string, address: string, ip: string | null): Promise<void> {
  const [user] = await ctx.db
    .select({ id: users.id, orgId: users.orgId, name: users.name })
    .from(users)
    .where(and(eq(users.orgId, orgId), eq(users.email, address)));
  if (!user) return;
  await change(ctx, anonymous(ip), async (tx, record) => {
    await endSessions(tx, user.id);
    record("set-password", { object: user });
  });
}

async function heldByAnother(tx: Database, orgId: string, { id }: RemotePerson, match: SQL): Promise<boolean> {
  return (await tx.$count(users, and(eq(users.orgId, orgId), ne(users.id, id), match))) > 0;
}

/** Only the id says who someone is, so an address that another user holds is left out, and never joins the two. */
async function profileOf(
  tx: Database,
  orgId: string,
  person: RemotePerson,
  before: User | undefined,
): Promise<Pick<User, "displayName" | "email" | "emailVerified" | "phone" | "avatar">> {
  const address = email.safeParse(person.email).data;
  const free = address !== undefined && !(await heldByAnother(tx, orgId, person, eq(users.email, address)));
  return {
    displayName: displayName.catch("").parse(person.displayName),
    email: free ? address : null,
    emailVerified: free && (person.emailVerified || (before?.email === address && before.emailVerified)),
    phone: line(40).catch("").parse(person.phone),
    avatar: optionalUrl.catch("").parse(person.avatar),
  };
}

async function nameFor(tx: Database, orgId: string, person: RemotePerson): Promise<string> {
  const [local = ""] = person.username.split("@");
  const name = username.catch("user").parse(local.slice(0, 80));
  const taken = await heldByAnother(tx, orgId, person, sql`lower(${users.name}) = lower(${name})`);
  return taken ? `${name}-${digest(person.id).slice(0, 8)}` : name;
}
