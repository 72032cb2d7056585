import { randomUUID } from "node:crypto";
import { and, eq, ne, type SQL } from "drizzle-orm";
import { SignJWT } from "jose";
import { z } from "zod";
import type { Database } from "@/db/connect";
import { applications, tokenGrants, type Application } from "@/db/schema";
import type { Context } from "@/lib/context";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { sidOf } from "./sid";

// OpenID Connect Back-Channel Logout 1.0.

const TOKEN_SECONDS = 120;

const notice = z.object({ applicationId: z.string(), userId: z.string(), sessionId: z.string() });

async function logoutToken(ctx: Context, application: Application, ended: z.infer<typeof notice>): Promise<string> {
  const { kid, alg, privateKey } = await ctx.keyring.current(application);
  const now = Math.floor(ctx.now().getTime() / 1000);
  return new SignJWT({
    sid: sidOf(ended.sessionId),
    events: { "http://schemas.openid.net/event/backchannel-logout": {} },
  })
    .setProtectedHeader({ alg, kid, typ: "logout+jwt" })
    .setIssuer(ctx.config.url)
    .setAudience(application.clientId)
    .setSubject(ended.userId)
    .setJti(randomUUID())
    .setIssuedAt(now)
    .setExpirationTime(now + TOKEN_SECONDS)
    .sign(privateKey);
}

/** Each attempt signs afresh, so that a late one carries neither an expired token nor a retired key. */
export const backChannelLogoutTask = defineTask({
  name: "back-channel-logout",
  payload: notice,
  attempts: 10,
  async run(ctx, ended, signal) {
    const [application] = await ctx.db.select().from(applications).where(eq(applications.id, ended.applicationId));
    if (!application?.backchannelLogoutUri) return;

    const body = new URLSearchParams({ logout_token: await logoutToken(ctx, application, ended) });
    const request = { method: "POST", body, signal, redirect: "manual" } as const;
    const { ok, status } = await ctx.outbound.fetch(application.backchannelLogoutUri, request);
    if (ok) return;
    if (status >= 500 || status === 408 || status === 429) throw new Error(`${application.name} answered ${status}.`);
    ctx.log.warn({ application: application.name, status }, "An application refused a logout token");
  },
});

/** Queues one notice for each application and session among these grants. Call it before they are deleted. */
export async function queueLogouts(tx: Database, grants: SQL | undefined): Promise<void> {
  const { applicationId, userId, sessionId } = tokenGrants;
  const notices = await tx
    .selectDistinct({ applicationId, userId, sessionId })
    .from(tokenGrants)
    .innerJoin(applications, eq(applications.id, applicationId))
    .where(and(grants, ne(applications.backchannelLogoutUri, "")));
  for (const ended of notices) await enqueue(tx, backChannelLogoutTask, ended);
}
