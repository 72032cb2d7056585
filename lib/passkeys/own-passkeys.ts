import type { PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/server";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { passkeys, type Passkey } from "@/db/schema";
import { lockOwnRow, ownRow, requireLocalAccount } from "@/lib/accounts/own-account";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { dropIdleRecoveryCodes } from "@/lib/factors/recovery-codes";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { aboutUser } from "@/lib/users/insert-user";
import { askForNewPasskey, registerPasskey } from "./register";
import type { NewPasskey } from "./schemas";

export async function beginOwnPasskey(
  ctx: Context,
  { actor, session }: SignedIn,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  requireLocalAccount(ctx);
  requireRecentSignIn(ctx, session);
  return askForNewPasskey(ctx, await ownRow(ctx.db, actor));
}

/** Resolves to new recovery codes, if the person had none. */
export async function addOwnPasskey(ctx: Context, { actor, session }: SignedIn, input: NewPasskey): Promise<string[]> {
  requireLocalAccount(ctx);
  requireRecentSignIn(ctx, session);
  return (await registerPasskey(ctx, actor, await ownRow(ctx.db, actor), input)).recoveryCodes;
}

export async function renameOwnPasskey(
  ctx: Context,
  { actor }: SignedIn,
  { id, name }: Pick<Passkey, "id" | "name">,
): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const user = await lockOwnRow(tx, actor);
    const before = await passkeyOf(tx, user.id, id);
    if (before.name === name) return;
    await tx.update(passkeys).set({ name }).where(eq(passkeys.id, id));
    record("update-passkey", { object: aboutUser(user), before: { passkey: before.name }, after: { passkey: name } });
  });
}

export async function removeOwnPasskey(ctx: Context, { actor, session }: SignedIn, id: string): Promise<void> {
  requireRecentSignIn(ctx, session);
  await change(ctx, actor, async (tx, record) => {
    const user = await lockOwnRow(tx, actor);
    const { name } = await passkeyOf(tx, user.id, id);
    await tx.delete(passkeys).where(eq(passkeys.id, id));
    await dropIdleRecoveryCodes(tx, user.id);
    record("delete-passkey", { object: aboutUser(user), before: { passkey: name } });
    await tellOfChange(ctx, tx, user, "passkey-removed");
  });
}

async function passkeyOf(db: Database, userId: string, id: string): Promise<Passkey> {
  const [passkey] = await db
    .select()
    .from(passkeys)
    .where(and(eq(passkeys.id, id), eq(passkeys.userId, userId)));
  if (!passkey) throw new Refusal("passkey.not_found");
  return passkey;
}
