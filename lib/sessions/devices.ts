import Bowser from "bowser";
import { and, desc, eq, gt } from "drizzle-orm";
import { sessions } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { endSessions } from "./end-sessions";
import type { Device } from "./schemas";
import { authorizeEnding, authorizeSeeing } from "./session-access";

function describe(userAgent: string): Pick<Device, "name" | "handheld"> {
  const { browser, os, platform } = Bowser.parse(userAgent || "unknown");
  const name = [browser.name, os.name].filter(Boolean).join(" on ") || userAgent.slice(0, 40) || "Unknown device";
  return { name, handheld: platform.type === "mobile" || platform.type === "tablet" };
}

function sessionOf(actor: Actor): string | null {
  return actor.kind === "user" ? actor.sessionId : null;
}

/** The actor's own comes first, then the most recently used. */
export async function listDevices(ctx: Context, actor: Actor, userId: string): Promise<Device[]> {
  await authorizeSeeing(ctx, actor, userId);
  const { id, ip, userAgent, createdAt, lastSeenAt } = sessions;
  const rows = await ctx.db
    .select({ id, ip, userAgent, createdAt, lastSeenAt })
    .from(sessions)
    .where(and(eq(sessions.userId, userId), gt(sessions.expiresAt, ctx.now())))
    .orderBy(desc(eq(id, sessionOf(actor) ?? "")), desc(lastSeenAt));
  return rows.map(({ userAgent, ...row }) => ({
    ...row,
    ...describe(userAgent),
    current: row.id === sessionOf(actor),
  }));
}

export async function endDevice(ctx: Context, actor: Actor, userId: string, sessionId: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const object = await authorizeEnding(ctx, actor, tx, userId);
    const [session] = await tx.select().from(sessions).where(eq(sessions.id, sessionId));
    if (session && (await endSessions(tx, userId, { only: sessionId }))) {
      record("delete-session", { object, before: { device: describe(session.userAgent).name, ip: session.ip } });
    }
  });
}

/** Ends all of a user's sessions but the one that the actor is using. */
export async function endOtherDevices(ctx: Context, actor: Actor, userId: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const object = await authorizeEnding(ctx, actor, tx, userId);
    const devices = await endSessions(tx, userId, { except: sessionOf(actor) });
    if (devices > 0) record("delete-sessions", { object, before: { devices } });
  });
}
