import { and, desc, eq, gt } from "drizzle-orm";
import { applications, consents, sessions, tokenGrants } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { ConnectedApplication } from "@/lib/sessions/schemas";
import { authorizeEnding, authorizeSeeing } from "@/lib/sessions/session-access";
import { queueLogouts } from "./back-channel";

/** One entry for each application, however many grants it holds. The most recently used comes first. */
export async function listConnected(ctx: Context, actor: Actor, userId: string): Promise<ConnectedApplication[]> {
  await authorizeSeeing(ctx, actor, userId);
  const now = ctx.now();
  const application = { id: applications.id, name: applications.name, displayName: applications.displayName };
  const granted = await ctx.db
    .select({ ...application, scopes: tokenGrants.scopes, lastUsedAt: tokenGrants.lastUsedAt })
    .from(tokenGrants)
    .innerJoin(sessions, and(eq(sessions.id, tokenGrants.sessionId), gt(sessions.expiresAt, now)))
    .innerJoin(applications, eq(applications.id, tokenGrants.applicationId))
    .where(and(eq(tokenGrants.userId, userId), gt(tokenGrants.expiresAt, now)))
    .orderBy(desc(tokenGrants.lastUsedAt));
  const agreed = await ctx.db
    .select({ ...application, scopes: consents.scopes })
    .from(consents)
    .innerJoin(applications, eq(applications.id, consents.applicationId))
    .where(eq(consents.userId, userId))
    .orderBy(desc(consents.givenAt));

  const connected = new Map<string, ConnectedApplication>();
  const rows = [...granted, ...agreed.map((consent) => ({ ...consent, lastUsedAt: null }))];
  for (const { id, name, displayName, scopes, lastUsedAt } of rows) {
    const entry = connected.get(id) ?? { id, name: displayName || name, scopes, lastUsedAt };
    connected.set(id, { ...entry, scopes: [...new Set([...entry.scopes, ...scopes])].sort() });
  }
  return [...connected.values()];
}

/** Ends an application's grants on every device, tells it so, and withdraws the user's consent. */
export async function disconnect(ctx: Context, actor: Actor, userId: string, applicationId: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const object = await authorizeEnding(ctx, actor, tx, userId);
    const grants = and(eq(tokenGrants.userId, userId), eq(tokenGrants.applicationId, applicationId));
    const consent = and(eq(consents.userId, userId), eq(consents.applicationId, applicationId));
    await queueLogouts(tx, grants);
    const ended = await tx.delete(tokenGrants).where(grants).returning();
    const withdrawn = await tx.delete(consents).where(consent).returning();
    if (ended.length + withdrawn.length === 0) return;

    const [before] = await tx
      .select({ application: applications.name })
      .from(applications)
      .where(eq(applications.id, applicationId));
    record("delete-grant", { object, before });
  });
}
