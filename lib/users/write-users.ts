import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeGrants, authorizeRow } from "@/lib/access/authorize";
import type { ConsoleRole } from "@/lib/access/schemas";
import { change, type RecordEvent } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { only, onViolation } from "@/lib/database-errors";
import { setGroupsOf } from "@/lib/groups/members";
import { getOrganization } from "@/lib/organizations/read-organizations";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { importedHash, type ImportedPassword } from "@/lib/passwords/imported-hash";
import { endSessions } from "@/lib/sessions/end-sessions";
import { requireRecentActor } from "@/lib/sign-in/sensitive";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { authorizeGiving, inOrder, requireAnotherOwner, rolesIn, writeConsoleRoles } from "./console-roles";
import { aboutUser, insertUser, userConflicts } from "./insert-user";
import { getUser, noSuchUser } from "./read-users";
import type { NewUser, UserPatch } from "./schemas";

type Account = User & { consoleRoles: ConsoleRole[] };

/** Locks a user whom the actor may alter: one in their reach, who holds nothing that they do not. */
export async function lockUserFor(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: "update" | "delete",
): Promise<Account> {
  const [row] = await tx.select().from(users).where(eq(users.id, id)).for("update");
  const user = authorizeRow(ctx, actor, row, "user", action, noSuchUser);
  // A statement of its own, so that it sees a role given while this one waited for the lock.
  const grants = await tx.select().from(consoleGrants).where(eq(consoleGrants.userId, id));
  authorizeGrants(ctx, actor, grants);
  return { ...user, consoleRoles: rolesIn(user.orgId, grants) };
}

function isActiveOwner({ disabled, consoleRoles }: Pick<Account, "disabled" | "consoleRoles">): boolean {
  return !disabled && consoleRoles.includes("owner");
}

/** What follows from a new address: nobody has verified it, and a username that was the old one moves along. */
export function withNewEmail(user: User, email: string | null): Pick<User, "email" | "emailVerified" | "name"> {
  return { email, emailVerified: false, name: email && user.name.includes("@") ? email : user.name };
}

/** `imported` is a hash from another system, given in place of a password. */
export async function createUser(
  ctx: Context,
  actor: Actor,
  input: NewUser,
  imported?: ImportedPassword,
): Promise<Omit<User, "passwordHash">> {
  const { password, groupIds, consoleRoles: wanted = [], ...fields } = input;
  const consoleRoles = inOrder(wanted);
  authorize(ctx, actor, input.orgId, "user", "create");
  if (consoleRoles.length > 0) authorizeGiving(ctx, actor, input.orgId, consoleRoles);
  await getOrganization(ctx, actor, input.orgId);
  if (imported) requireLocalPasswords(ctx, "password");
  const chosen = password === undefined ? null : await hashNewPassword(ctx, password, "password", input.orgId);
  const passwordHash = imported ? await importedHash(ctx, imported) : chosen;
  const emailVerified = Boolean(fields.email && fields.emailVerified);

  const { passwordHash: _, ...created } = await change(ctx, actor, async (tx, record) => {
    const user = await insertUser(
      tx,
      (event, details) =>
        record(event, event === "add-user" ? { ...details, after: { ...details.after, consoleRoles } } : details),
      { ...fields, emailVerified, passwordHash },
    );
    if (consoleRoles.length > 0) await writeConsoleRoles(tx, user, consoleRoles);
    if (groupIds?.length) await setGroupsOf(ctx, actor, tx, record, user, groupIds);
    return user;
  });
  return created;
}

/**
 * Changes any of a user's profile, status, password, groups and console roles, all or nothing.
 * Disabling them or setting their password ends their sessions. Resolves to whether anything changed.
 */
export async function updateUser(ctx: Context, actor: Actor, id: string, patch: UserPatch): Promise<boolean> {
  const { password, groupIds, consoleRoles: wanted, ...rest } = patch;
  const { orgId } = await getUser(ctx, actor, id);
  // Asked here too, so that a stranger cannot make the server hash.
  authorize(ctx, actor, orgId, "user", "update");
  const passwordHash = password === undefined ? undefined : await hashNewPassword(ctx, password, "password", orgId);

  return change(ctx, actor, async (tx, record) => {
    const before = await lockUserFor(ctx, actor, tx, id, "update");
    const emailVerified = rest.emailVerified && before.email !== null;
    const changed = edits(before, { ...rest, emailVerified, passwordHash, consoleRoles: wanted && inOrder(wanted) });
    const regrouped = groupIds !== undefined && (await setGroupsOf(ctx, actor, tx, record, before, groupIds));
    if (!changed) return regrouped;

    const { consoleRoles, ...fields } = changed;
    if (passwordHash || fields.email !== undefined) await requireRecentActor(ctx, tx, actor);
    if (consoleRoles) authorizeGiving(ctx, actor, before.orgId, consoleRoles);
    if (isActiveOwner(before) && !isActiveOwner({ ...before, ...changed })) await requireAnotherOwner(tx, id);
    if (consoleRoles) await writeConsoleRoles(tx, before, consoleRoles);

    const moved = fields.email === undefined ? undefined : withNewEmail(before, fields.email);
    const update = tx
      .update(users)
      .set({ ...fields, ...moved, name: fields.name ?? moved?.name, ...nextVersion(ctx, before) })
      .where(eq(users.id, id));
    const user = only(await onViolation(update.returning(), userConflicts));

    if (fields.disabled) await endSessions(tx, id);
    else if (passwordHash) await endSessions(tx, id, { except: actor.kind === "user" ? actor.sessionId : null });

    // Both go to the address from before, which is the one that whoever made the change may not hold.
    if (passwordHash) await tellOfChange(ctx, tx, before, "password-changed", "An admin set it.");
    if (moved)
      await tellOfChange(
        ctx,
        tx,
        before,
        "email-changed",
        `An admin ${user.email ? `made it ${user.email}` : "removed it"}.`,
      );

    const after = { ...user, consoleRoles: consoleRoles ?? before.consoleRoles };
    const details = { object: aboutUser(user), before, after };
    if (Object.keys(changed).some((field) => field !== "passwordHash")) record("update-user", details);
    if (passwordHash) record("set-password", details);
    return true;
  });
}

/** Takes the user's sessions, roles and grants with them. Their audit events stay. */
export async function deleteUser(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    await removeUser(tx, record, await lockUserFor(ctx, actor, tx, id, "delete"));
  });
}

/** Deletes a locked user, unless they are the last owner. It authorizes nothing. */
export async function removeUser(tx: Database, record: RecordEvent, before: Account): Promise<void> {
  if (isActiveOwner(before)) await requireAnotherOwner(tx, before.id);
  await endSessions(tx, before.id);
  await tx.delete(users).where(eq(users.id, before.id));
  record("delete-user", { object: aboutUser(before), before });
}
