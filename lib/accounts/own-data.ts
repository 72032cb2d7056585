import { and, eq, gt, gte, or } from "drizzle-orm";
import { auditEvents, knownNetworks, type AuditEvent, type User } from "@/db/schema";
import { withoutSecrets } from "@/lib/changes/snapshot";
import type { Context } from "@/lib/context";
import { factorsOf } from "@/lib/factors/factors-of";
import { identitiesOf } from "@/lib/identities/read-identities";
import { listConnected } from "@/lib/oauth/connected-applications";
import { passkeysOf } from "@/lib/passkeys/store";
import { listDevices } from "@/lib/sessions/devices";
import type { SignedIn } from "@/lib/sessions/find-session";
import { ownAccess } from "@/lib/users/own-access";
import { ownRow } from "./own-account";

export const HISTORY_BATCH = 1000;

/** What is kept about the signed-in person, as the pieces of one JSON document. It holds no secret. */
export async function ownData(ctx: Context, { actor, organization }: SignedIn): Promise<AsyncIterable<string>> {
  const user = await ownRow(ctx.db, actor);
  const { groups, roles, permissions } = await ownAccess(ctx, user);
  const links = await identitiesOf(ctx, actor, user.id);
  const networks = await ctx.db.select().from(knownNetworks).where(eq(knownNetworks.userId, user.id));
  const { authenticator, recoveryCodesLeft } = await factorsOf(ctx.db, user.id);
  const data = {
    exportedAt: ctx.now(),
    organization: organization.name,
    profile: withoutSecrets(user),
    consoleRoles: actor.grants.map(({ role }) => role),
    groups,
    roles: roles.map(({ name }) => name),
    permissions: permissions.map(({ name }) => name),
    linkedAccounts: links.map(({ provider, upstreamId, username, email, createdAt, lastUsedAt }) => {
      return { provider: provider.name, upstreamId, username, email, createdAt, lastUsedAt };
    }),
    authenticator,
    recoveryCodesLeft,
    passkeys: (await passkeysOf(ctx.db, user.id)).map(({ id: _, ...passkey }) => passkey),
    devices: (await listDevices(ctx, actor, user.id)).map(({ id: _, ...device }) => device),
    networks: networks.map(({ network }) => network),
    applications: await listConnected(ctx, actor, user.id),
  };
  return withHistory(ctx, user, data);
}

/** A history can be long, so it is read in batches and written as the document's last member. */
async function* withHistory(ctx: Context, user: User, data: object): AsyncGenerator<string> {
  yield `${JSON.stringify(data, null, 2).slice(0, -2)},\n  "history": [`;
  // An id can be given again after a deletion, even in another organization.
  const theirs = or(
    and(eq(auditEvents.objectId, user.id), eq(auditEvents.objectKind, "user"), eq(auditEvents.orgId, user.orgId)),
    and(eq(auditEvents.actorId, user.id), eq(auditEvents.actorKind, "user"), gte(auditEvents.at, user.createdAt)),
  );
  for (let last = 0; ;) {
    const batch = await ctx.db
      .select()
      .from(auditEvents)
      .where(and(theirs, gt(auditEvents.id, last)))
      .orderBy(auditEvents.id)
      .limit(HISTORY_BATCH);
    const newest = batch.at(-1);
    if (!newest) break;
    yield (last ? "," : "") + batch.map((event) => `\n    ${JSON.stringify(entry(user, event))}`).join();
    last = newest.id;
  }
  yield "\n  ]\n}\n";
}

/** Leaves out what is someone else's: who an admin was and where, and what this person changed in other objects. */
function entry({ id }: User, { at, event, actorKind, actorId, objectKind, objectId, ip, before, after }: AuditEvent) {
  const byYou = actorKind === "user" && actorId === id;
  const aboutYou = objectKind === "user" && objectId === id;
  return { at, event, byYou, ...(byYou && { ip }), ...(aboutYou && { before, after }) };
}
