import { and, eq } from "drizzle-orm";
import { signingKeys, type SigningKey } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { lockOrganization } from "@/lib/organizations/read-organizations";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import { conflicts, insertKey } from "./insert-key";
import { authorizeChoice, makeMaterial } from "./material";
import { getKey, lockKey } from "./read-keys";
import type { NewSigningKey, SigningKeyPatch } from "./schemas";

export async function createKey(ctx: Context, actor: Actor, input: NewSigningKey): Promise<SigningKey> {
  const { orgId, name, displayName, ...choice } = input;
  authorize(ctx, actor, orgId, "signing-key", "create");
  authorizeChoice(ctx, actor, choice);
  const material = await makeMaterial(ctx, name, choice);
  return change(ctx, actor, async (tx, record) => {
    const key = await insertKey(tx, { orgId, name, displayName }, material);
    await guardSecret(ctx, tx, actor, `The signing key ${name} was added.`);
    record("add-cert", { object: key, after: { ...key, kid: material.kid, supplied: Boolean(choice.privateKey) } });
    return key;
  });
}

/** Resolves to whether anything changed. */
export async function updateKey(ctx: Context, actor: Actor, id: string, patch: SigningKeyPatch): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockKey(ctx, actor, tx, id, "update");
    const fields = edits(before, patch);
    if (!fields) return false;
    const update = tx
      .update(signingKeys)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(signingKeys.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    record("update-cert", { object: after, before, after });
    return true;
  });
}

export async function makeDefaultKey(ctx: Context, actor: Actor, id: string): Promise<void> {
  const { orgId } = await getKey(ctx, actor, id);
  authorize(ctx, actor, orgId, "signing-key", "update");
  await change(ctx, actor, async (tx, record) => {
    // Two keys that become the default at once take turns here.
    await lockOrganization(tx, orgId);
    const before = await lockKey(ctx, actor, tx, id, "update");
    if (before.isDefault) return;
    await tx
      .update(signingKeys)
      .set({ isDefault: false })
      .where(and(eq(signingKeys.orgId, orgId), eq(signingKeys.isDefault, true)));
    await tx.update(signingKeys).set({ isDefault: true }).where(eq(signingKeys.id, id));
    record("update-cert", { object: before, before, after: { ...before, isDefault: true } });
  });
}

/** The tokens that it signed stop working. */
export async function deleteKey(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lockKey(ctx, actor, tx, id, "delete");
    if (before.isDefault) throw new Refusal("key.default");
    await onViolation(tx.delete(signingKeys).where(eq(signingKeys.id, id)), {
      applications_signing_key: () => new Refusal("key.in_use"),
    });
    record("delete-cert", { object: before, before });
  });
}
