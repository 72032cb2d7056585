import { randomBytes } from "node:crypto";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, signingKeys, type Application } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { setOffers } from "@/lib/providers/offers";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import { noApplication } from "./read-applications";
import { restrictedBy, setRequirements } from "./requirements";
import { BUILT_IN_APPLICATION, type ApplicationPatch, type Credentials, type NewApplication } from "./schemas";

const noKey = (): Refusal => new Refusal("application.unknown_key", { field: "signingKeyId" });

const conflicts = {
  applications_signing_key: noKey,
  applications_name: () => new Refusal("application.name_taken", { field: "name" }),
  applications_client_id: () => new Refusal("application.client_id_taken", { field: "clientId" }),
  applications_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

// Casdoor's lengths, in case a client checks them.
const newClientId = (): string => randomBytes(10).toString("hex");
const newClientSecret = (): string => randomBytes(20).toString("hex");

async function lock(ctx: Context, tx: Database, actor: Actor, id: string, action: Action): Promise<Application> {
  const [row] = await tx.select().from(applications).where(eq(applications.id, id)).for("no key update");
  return authorizeRow(ctx, actor, row, "application", action, noApplication);
}

/** What no field shows by itself. It runs on the written row, and a refusal rolls that back. */
async function checkWhole(tx: Database, { clientType, grantTypes, signingKeyId, orgId }: Application): Promise<void> {
  if (clientType === "public" && grantTypes.includes("client_credentials")) {
    throw new Refusal("application.public_grant", { field: "grantTypes" });
  }
  if (!signingKeyId) return;
  const own = await tx.$count(signingKeys, and(eq(signingKeys.id, signingKeyId), eq(signingKeys.orgId, orgId)));
  if (own === 0) throw noKey();
}

/** The only time the secret is handed out. */
export async function createApplication(
  ctx: Context,
  actor: Actor,
  { clientId = newClientId(), clientSecret: given, groupIds, roleIds, providers, ...settings }: NewApplication,
): Promise<Credentials & { id: string }> {
  authorize(ctx, actor, settings.orgId, "application", "create");
  const isPublic = settings.clientType === "public";
  if (isPublic && given) throw new Refusal("application.public_secret");
  const clientSecret = isPublic ? undefined : (given ?? newClientSecret());
  const gate = { restricted: settings.restricted, groupIds, roleIds };
  const row = {
    ...settings,
    restricted: restrictedBy(gate),
    clientId,
    sealedSecret: clientSecret && (await ctx.vault.seal(clientSecret)),
  };
  return change(ctx, actor, async (tx, record) => {
    const after = only(await onViolation(tx.insert(applications).values(row).returning(), conflicts));
    await checkWhole(tx, after);
    const requirements = await setRequirements(tx, after, gate);
    const offers = await setOffers(tx, after, providers);
    record("add-application", { object: after, after: { ...after, ...requirements, providers: offers?.after } });
    return { id: after.id, clientId, clientSecret };
  });
}

const NO_OLD_SECRET = { sealedOldSecret: null, oldSecretExpiresAt: null };

async function secretColumns(
  ctx: Context,
  { sealedSecret, ...before }: Application,
  { clientType = before.clientType, clientSecret, secretOverlapHours: hours }: ApplicationPatch,
): Promise<Partial<Application>> {
  if (clientType === "public") {
    if (clientSecret) throw new Refusal("application.public_secret");
    return { sealedSecret: null, ...NO_OLD_SECRET };
  }
  // Sealing is random, so the secret in use has to be opened to see whether this one is new.
  const unchanged = !clientSecret || (sealedSecret && (await ctx.vault.open(sealedSecret)) === clientSecret);
  if (unchanged) return hours === 0 ? NO_OLD_SECRET : {};
  const old =
    hours && sealedSecret
      ? { sealedOldSecret: sealedSecret, oldSecretExpiresAt: new Date(ctx.now().getTime() + hours * 3_600_000) }
      : NO_OLD_SECRET;
  return { sealedSecret: await ctx.vault.seal(clientSecret), ...old };
}

/** Resolves to whether anything changed. */
export async function updateApplication(
  ctx: Context,
  actor: Actor,
  id: string,
  patch: ApplicationPatch,
): Promise<boolean> {
  const { clientSecret, secretOverlapHours, groupIds, roleIds, providers, ...settings } = patch;
  return change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, tx, actor, id, "update");
    const secrets = await secretColumns(ctx, before, patch);
    const fields = edits(before, { ...settings, ...secrets, restricted: restrictedBy(patch) });
    const requirements = await setRequirements(tx, before, patch);
    const offers = await setOffers(tx, before, providers);
    if (!fields && !requirements && !offers) return false;
    // Owners sign in through it, so closing it would lock everyone out of the console.
    const closes =
      fields && (fields.name || fields.restricted || fields.allowSignIn === false || fields.allowPassword === false);
    if (closes && before.name === BUILT_IN_APPLICATION) throw new Refusal("application.built_in");

    const update = tx
      .update(applications)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(applications.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    await checkWhole(tx, after);
    if (fields?.sealedSecret)
      await guardSecret(ctx, tx, actor, `The application ${after.name} has a new client secret.`);
    record("update-application", {
      object: after,
      before: { ...before, providers: offers?.before },
      after: { ...after, ...requirements, providers: offers?.after },
    });
    return true;
  });
}

/** The secret in use works for `overlapHours` more. One from an earlier rotation stops at once. */
export async function replaceSecret(ctx: Context, actor: Actor, id: string, overlapHours = 0): Promise<string> {
  const clientSecret = newClientSecret();
  await updateApplication(ctx, actor, id, { clientSecret, secretOverlapHours: overlapHours });
  return clientSecret;
}

export async function deleteApplication(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, tx, actor, id, "delete");
    if (before.name === BUILT_IN_APPLICATION) throw new Refusal("application.built_in");
    await tx.delete(applications).where(eq(applications.id, id));
    record("delete-application", { object: before, before });
  });
}
