import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { mailServers, type MailServer } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import type { MailServerPatch, NewMailServer } from "./schemas";

export type MailServerView = Omit<MailServer, "sealedPassword"> & { hasPassword: boolean };

export const noMailServer = (): Refusal => new Refusal("mail_server.not_found");

const serverOf = (db: Database, orgId: string) => db.select().from(mailServers).where(eq(mailServers.orgId, orgId));

/** It authorizes nothing. */
export async function storedMailServer(ctx: Context, orgId: string): Promise<MailServer | undefined> {
  return (await serverOf(ctx.db, orgId))[0];
}

export async function findMailServer(ctx: Context, actor: Actor, orgId: string): Promise<MailServerView | undefined> {
  authorize(ctx, actor, orgId, "provider", "read");
  const stored = await storedMailServer(ctx, orgId);
  if (!stored) return undefined;
  const { sealedPassword, ...server } = stored;
  return { ...server, hasPassword: sealedPassword !== null };
}

export async function createMailServer(ctx: Context, actor: Actor, input: NewMailServer): Promise<void> {
  authorize(ctx, actor, input.orgId, "provider", "create");
  const { password, name = "mail", ...settings } = input;
  const sealedPassword = password && input.username ? await ctx.vault.seal(password) : null;
  await change(ctx, actor, async (tx, record) => {
    const values = { ...settings, name, sealedPassword };
    const [after] = await tx.insert(mailServers).values(values).onConflictDoNothing().returning();
    if (!after) throw new Refusal("mail_server.exists");
    record("add-mail-server", { object: after, after });
  });
}

/** A stored password never follows a change of server, or whoever may edit the host could read it. */
async function passwordAfter(ctx: Context, before: MailServer, patch: MailServerPatch): Promise<string | null> {
  const { sealedPassword } = before;
  if (!(patch.username ?? before.username)) return null;
  if (patch.password) {
    const same = sealedPassword !== null && (await ctx.vault.open(sealedPassword)) === patch.password;
    return same ? sealedPassword : ctx.vault.seal(patch.password);
  }
  const moved = edits(before, { host: patch.host, port: patch.port, security: patch.security });
  if (moved && sealedPassword) throw new Refusal("mail_server.password_needed", { field: "password" });
  return sealedPassword;
}

/** Resolves to whether anything changed. */
export async function updateMailServer(
  ctx: Context,
  actor: Actor,
  orgId: string,
  patch: MailServerPatch,
): Promise<boolean> {
  authorize(ctx, actor, orgId, "provider", "update");
  const { password, ...settings } = patch;
  return change(ctx, actor, async (tx, record) => {
    const [before] = await serverOf(tx, orgId).for("update");
    if (!before) throw noMailServer();
    const fields = edits(before, { ...settings, sealedPassword: await passwordAfter(ctx, before, patch) });
    if (!fields) return false;
    if (fields.sealedPassword) await guardSecret(ctx, tx, actor, "The mail server has a new password.");
    await tx
      .update(mailServers)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(mailServers.id, before.id));
    record("update-mail-server", { object: before, before, after: { ...before, ...fields } });
    return true;
  });
}

export async function deleteMailServer(ctx: Context, actor: Actor, orgId: string): Promise<void> {
  authorize(ctx, actor, orgId, "provider", "delete");
  await change(ctx, actor, async (tx, record) => {
    const [before] = await tx.delete(mailServers).where(eq(mailServers.orgId, orgId)).returning();
    if (!before) throw noMailServer();
    record("delete-mail-server", { object: before, before });
  });
}
