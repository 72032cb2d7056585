import { randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, type Application } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { noApplication } from "./read-applications";
import { BUILT_IN_APPLICATION, type ApplicationPatch, type Credentials, type NewApplication } from "./schemas";

const conflicts = {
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

/** The only time the secret is handed out. */
export async function createApplication(
  ctx: Context,
  actor: Actor,
  { clientId = newClientId(), clientSecret = newClientSecret(), ...settings }: NewApplication,
): Promise<Credentials & { id: string }> {
  authorize(ctx, actor, settings.orgId, "application", "create");
  const row = { ...settings, clientId, sealedSecret: await ctx.vault.seal(clientSecret) };
  return change(ctx, actor, async (tx, record) => {
    const after = only(await onViolation(tx.insert(applications).values(row).returning(), conflicts));
    record("add-application", { object: after, after });
    return { id: after.id, clientId, clientSecret };
  });
}

/** Sealing is random, so the secret in use has to be opened to see whether this one is new. */
async function sealIfNew(ctx: Context, { sealedSecret }: Application, secret?: string): Promise<string | undefined> {
  if (secret === undefined || (sealedSecret && (await ctx.vault.open(sealedSecret)) === secret)) return undefined;
  return ctx.vault.seal(secret);
}

/** Resolves to whether anything changed. */
export async function updateApplication(
  ctx: Context,
  actor: Actor,
  id: string,
  { clientSecret, ...patch }: ApplicationPatch,
): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, tx, actor, id, "update");
    const fields = edits(before, { ...patch, sealedSecret: await sealIfNew(ctx, before, clientSecret) });
    if (!fields) return false;
    // Owners sign in through it, so closing it would lock everyone out of the console.
    const closes = fields.name || fields.allowSignIn === false || fields.allowPassword === false;
    if (closes && before.name === BUILT_IN_APPLICATION) throw new Refusal("application.built_in");

    const update = tx
      .update(applications)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(applications.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    record("update-application", { object: after, before, after });
    return true;
  });
}

/** The old secret stops working. */
export async function replaceSecret(ctx: Context, actor: Actor, id: string): Promise<string> {
  const clientSecret = newClientSecret();
  await updateApplication(ctx, actor, id, { clientSecret });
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
