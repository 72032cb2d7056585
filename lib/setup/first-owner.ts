import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, organizations, setupLinks, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import type { Portal } from "@/lib/sign-in/portal";
import { aboutUser, insertUser } from "@/lib/users/insert-user";

export async function hasOwner(db: Database): Promise<boolean> {
  return (await db.$count(consoleGrants, eq(consoleGrants.role, "owner"))) > 0;
}

/** The built-in portal opens once there is an owner. */
export async function awaitsSetup(ctx: Context, { organization }: Portal): Promise<boolean> {
  return organization.name === BUILT_IN_ORGANIZATION && !(await hasOwner(ctx.db));
}

export interface FirstOwner {
  name?: string;
  displayName: string;
  email: string;
  password: string;
}

/** Creates the first owner and ends every setup link. Resolves to nothing when there already is an owner. */
export async function createFirstOwner(ctx: Context, actor: Actor, input: FirstOwner): Promise<User | undefined> {
  const { password, ...profile } = input;
  const passwordHash = await hashNewPassword(ctx, password);
  return change(ctx, actor, async (tx, record) => {
    // Rivals queue on this row, and each then sees what the one before it did.
    const builtIn = eq(organizations.name, BUILT_IN_ORGANIZATION);
    const { id: orgId } = only(await tx.select().from(organizations).where(builtIn).for("no key update"));
    if (await hasOwner(tx)) return undefined;

    // Whoever runs the server vouches for the address, and mail may not work yet.
    const user = await insertUser(tx, record, { ...profile, orgId, passwordHash, emailVerified: true });
    await tx.insert(consoleGrants).values({ userId: user.id, role: "owner" });
    await tx.delete(setupLinks);
    record("update-user", {
      object: aboutUser(user),
      before: { consoleRoles: [] },
      after: { consoleRoles: ["owner"] },
    });
    return user;
  });
}
