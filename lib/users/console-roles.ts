import { and, eq, inArray, isNull, ne, not, or, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, users, type User } from "@/db/schema";
import type { Actor, Grant } from "@/lib/access/actor";
import { authorize, authorizeGrants } from "@/lib/access/authorize";
import { consoleRole, type ConsoleRole } from "@/lib/access/schemas";
import type { Context } from "@/lib/context";
import { endLinks } from "@/lib/links/links";
import { endMailedSignIns } from "@/lib/mailed-sign-in/end";
import { Refusal } from "@/lib/refusal";
import { endCodes } from "@/lib/verification-codes/codes";

export function grantOf(role: ConsoleRole, orgId: string): Grant & { role: ConsoleRole } {
  return { role, orgId: role === "owner" ? null : orgId };
}

/** Each role once, strongest first, so that two lists compare equal when they mean the same. */
export function inOrder(roles: readonly string[]): ConsoleRole[] {
  return consoleRole.options.filter((role) => roles.includes(role));
}

/** The console roles that `grants` give in one organization. */
export function rolesIn(orgId: string, grants: readonly Grant[]): ConsoleRole[] {
  return inOrder(grants.filter((grant) => (grant.orgId ?? orgId) === orgId).map(({ role }) => role));
}

export function authorizeGiving(ctx: Context, actor: Actor, orgId: string, roles: readonly ConsoleRole[]): void {
  authorize(ctx, actor, orgId, "console-role", "update");
  const grants = roles.map((role) => grantOf(role, orgId));
  authorizeGrants(ctx, actor, grants);
}

/** Replaces a user's console roles in their own organization. It authorizes nothing. */
export async function writeConsoleRoles(tx: Database, user: User, roles: readonly ConsoleRole[]): Promise<void> {
  const here = or(isNull(consoleGrants.orgId), eq(consoleGrants.orgId, user.orgId));
  await tx.delete(consoleGrants).where(and(eq(consoleGrants.userId, user.id), here));
  if (roles.length === 0) return;
  await tx.insert(consoleGrants).values(roles.map((role) => ({ userId: user.id, ...grantOf(role, user.orgId) })));
  await endMailedAccess(tx, user);
}

/** Call on giving a console role: earlier mail may have passed through a server that the organization's admins read. */
export async function endMailedAccess(
  tx: Database,
  user: Pick<User, "id" | "orgId" | "email" | "name">,
): Promise<void> {
  // Codes go first, as one can be traded for a link.
  await endCodes(tx, "reset", user);
  await endMailedSignIns(tx, user);
  await endLinks(tx, "reset", user.id);
  await endLinks(tx, "change-email", user.id);
}

/** Call before an enabled owner stops being one, in the same transaction. */
export async function requireAnotherOwner(tx: Database, leavingId: string): Promise<void> {
  // Owners leave one at a time. Otherwise two could each count on the other to stay.
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('gatehouse.owners'))`);
  const owners = tx.select({ id: consoleGrants.userId }).from(consoleGrants).where(eq(consoleGrants.role, "owner"));
  const staying = await tx.$count(users, and(inArray(users.id, owners), not(users.disabled), ne(users.id, leavingId)));
  if (staying === 0) throw new Refusal("user.last_owner");
}
