import { and, eq, inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, iamUsers, organizations, setupLinks, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import type { Portal } from "@/lib/sign-in/portal";
import { aboutUser, insertUser } from "@/lib/users/insert-user";

/** In front of a remote IAM, an owner who has never signed in there has no way in, and does not count. */
export async function hasOwner(ctx: Pick<Context, "config" | "db">, db: Database = ctx.db): Promise<boolean> {
  const { iam } = ctx.config;
  const mirrored = iam && db.select({ id: iamUsers.userId }).from(iamUsers).where(eq(iamUsers.iamUrl, iam.url));
  const owners = and(eq(consoleGrants.role, "owner"), mirrored && inArray(consoleGrants.userId, mirrored));
  return (await db.$count(consoleGrants, owners)) > 0;
}

/** The built-in portal opens once there is an owner. A remote IAM's is open before, for the owner to come in by. */
export async function awaitsSetup(ctx: Context, { organization }: Portal): Promise<boolean> {
  return !ctx.config.iam && organization.name === BUILT_IN_ORGANIZATION && !(await hasOwner(ctx));
}

export interface FirstOwner {
  name?: string;
  displayName: string;
  email: string;
  password: string;
}

/** Creates the first owner. Resolves to nothing when there already is an owner. */
export async function createFirstOwner(ctx: Context, actor: Actor, input: FirstOwner): Promise<User | undefined> {
  const { password, ...profile } = input;
  const passwordHash = await hashNewPassword(ctx, password);
  // Whoever runs the server vouches for the address, and mail may not work yet.
  return appointFirstOwner(ctx, actor, (tx, record, orgId) =>
    insertUser(tx, record, { ...profile, orgId, passwordHash, emailVerified: true }),
  );
}

/** Makes the user that `choose` gives the owner, unless there is one, and ends every setup link. */
export function appointFirstOwner<Owner extends Pick<User, "id" | "orgId" | "name">>(
  ctx: Context,
  actor: Actor,
  choose: (tx: Database, record: RecordEvent, builtInId: string) => Promise<Owner>,
): Promise<Owner | undefined> {
  return change(ctx, actor, async (tx, record) => {
    // Rivals queue on this row, and each then sees what the one before it did.
    const builtIn = eq(organizations.name, BUILT_IN_ORGANIZATION);
    const { id: orgId } = only(await tx.select().from(organizations).where(builtIn).for("no key update"));
    if (await hasOwner(ctx, tx)) return undefined;

    const user = await choose(tx, record, orgId);
    await tx.insert(consoleGrants).values({ userId: user.id, role: "owner" }).onConflictDoNothing();
    await tx.delete(setupLinks);
    record("update-user", {
      object: aboutUser(user),
      before: { consoleRoles: [] },
      after: { consoleRoles: ["owner"] },
    });
    return user;
  });
}
