import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, identities, providers, users, type Provider } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, holds, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { removeIdentities } from "@/lib/identities/store";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import { checkAddresses } from "./check-addresses";
import { addressOf } from "./presets";
import { noProvider } from "./read-providers";
import { ADDRESS_FIELDS, type NewProvider, type ProviderPatch } from "./schemas";

const conflicts = {
  providers_name: () => new Refusal("provider.name_taken", { field: "name" }),
  providers_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

/** Every other setting has a say in who gets into a linked account. */
const COSMETIC = ["displayName", "logo"];

/** The strongest lock, so that an account being linked right now is waited for and counted. */
async function lock(ctx: Context, tx: Database, actor: Actor, id: string, action: Action): Promise<Provider> {
  const [row] = await tx.select().from(providers).where(eq(providers.id, id)).for("update");
  return authorizeRow(ctx, actor, row, "provider", action, noProvider);
}

/** Whoever controls a provider can sign in as, or lock out, anyone linked to it. */
async function authorizeOverLinked(ctx: Context, tx: Database, actor: Actor, id: string): Promise<void> {
  const grants = await tx
    .selectDistinct({ role: consoleGrants.role, orgId: consoleGrants.orgId })
    .from(identities)
    .innerJoin(consoleGrants, eq(consoleGrants.userId, identities.userId))
    .where(eq(identities.providerId, id));
  if (grants.every((grant) => holds(ctx, actor, grant))) return;
  const message = "Someone with more rights than you signs in through this provider. Ask an owner to make this change.";
  throw new Refusal("access.outranked", { message });
}

export async function createProvider(
  ctx: Context,
  actor: Actor,
  { clientSecret, ...settings }: NewProvider,
): Promise<{ id: string; name: string }> {
  authorize(ctx, actor, settings.orgId, "provider", "create");
  const row = { ...settings, sealedSecret: clientSecret ? await ctx.vault.seal(clientSecret) : null };
  return change(ctx, actor, async (tx, record) => {
    const after = only(await onViolation(tx.insert(providers).values(row).returning(), conflicts));
    checkAddresses(after);
    record("add-provider", { object: after, after });
    return { id: after.id, name: after.name };
  });
}

/** Sealing is random, so the stored secret has to be opened to see whether this one is new. */
async function sealIfNew(ctx: Context, { sealedSecret }: Provider, secret?: string): Promise<string | undefined> {
  if (!secret || (sealedSecret && (await ctx.vault.open(sealedSecret)) === secret)) return undefined;
  return ctx.vault.seal(secret);
}

/** Resolves to whether anything changed. */
export async function updateProvider(
  ctx: Context,
  actor: Actor,
  id: string,
  { clientSecret, mapping, ...settings }: ProviderPatch,
): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, tx, actor, id, "update");
    const paths = Object.entries({ ...before.mapping, ...mapping }).filter(([, list]) => list?.length);
    const fields = edits(before, {
      ...settings,
      mapping: mapping && Object.fromEntries(paths),
      sealedSecret: await sealIfNew(ctx, before, clientSecret),
    });
    if (!fields) return false;
    if (Object.keys(fields).some((field) => !COSMETIC.includes(field))) await authorizeOverLinked(ctx, tx, actor, id);

    const update = tx
      .update(providers)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(providers.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    checkAddresses(after);
    // Otherwise anyone who may edit a provider could read its secret off a server of their own.
    const moved = ADDRESS_FIELDS.some((field) => addressOf(before, field) !== addressOf(after, field));
    if (moved && before.sealedSecret && !clientSecret) {
      throw new Refusal("provider.secret_needed", { field: "clientSecret" });
    }
    if (fields.sealedSecret) await guardSecret(ctx, tx, actor, `The provider ${after.name} has a new client secret.`);
    record("update-provider", { object: after, before, after });
    return true;
  });
}

/** Its linked accounts go with it, and the memberships it asserted. Their users stay. */
export async function deleteProvider(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const provider = await lock(ctx, tx, actor, id, "delete");
    await authorizeOverLinked(ctx, tx, actor, id);
    const linked = await tx
      .select({ id: users.id, orgId: users.orgId, name: users.name })
      .from(users)
      .innerJoin(identities, eq(identities.userId, users.id))
      .where(eq(identities.providerId, id))
      .orderBy(users.id)
      .for("no key update", { of: users });
    for (const user of linked) await removeIdentities(tx, record, user, id);
    await tx.delete(providers).where(eq(providers.id, id));
    record("delete-provider", { object: provider, before: { ...provider, linkedAccounts: linked.length } });
  });
}
