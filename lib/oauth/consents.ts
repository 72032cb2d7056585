import { and, arrayContains, eq, sql } from "drizzle-orm";
import { applications, consents, organizations, users } from "@/db/schema";
import type { UserActor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import type { Portal } from "@/lib/sign-in/portal";
import { admissionRefusal } from "./admission";
import { declinedPath, pendingAuthorization } from "./authorization-request";

export interface Consent {
  userId: string;
  applicationId: string;
  scopes: string[];
}

export async function hasConsent(ctx: Context, { userId, applicationId, scopes }: Consent): Promise<boolean> {
  const given = and(eq(consents.userId, userId), eq(consents.applicationId, applicationId));
  return (await ctx.db.$count(consents, and(given, arrayContains(consents.scopes, scopes)))) > 0;
}

/** Adds to the scopes that this person has agreed to before. */
export async function giveConsent(ctx: Context, consent: Consent): Promise<void> {
  const givenAt = ctx.now();
  const { id, orgId, name, organization, application } = only(
    await ctx.db
      .select({
        id: users.id,
        orgId: users.orgId,
        name: users.name,
        organization: organizations.name,
        application: applications.name,
      })
      .from(users)
      .innerJoin(organizations, eq(organizations.id, users.orgId))
      .innerJoin(applications, eq(applications.id, consent.applicationId))
      .where(eq(users.id, consent.userId)),
  );
  const actor: UserActor = {
    kind: "user",
    id,
    orgId,
    name: `${organization}/${name}`,
    sessionId: null,
    ip: null,
    grants: [],
  };
  await change(ctx, actor, async (tx, record) => {
    await tx
      .insert(consents)
      .values({ ...consent, givenAt })
      .onConflictDoUpdate({
        target: [consents.userId, consents.applicationId],
        set: { givenAt, scopes: sql`array(select distinct unnest(${consents.scopes} || excluded.scopes))` },
      });
    record("add-grant", { object: { id, orgId, name }, after: { application, scopes: consent.scopes } });
  });
}

/** Takes a person's answer on the consent page, and gives the address to go on to. */
export async function answerConsent(
  ctx: Context,
  user: SignedIn["user"],
  portal: Portal,
  allow: boolean,
): Promise<string> {
  const authorization = pendingAuthorization(portal);
  if (!authorization) throw new Refusal("input.invalid", { message: "Go back to the application and start again." });
  if (!allow) return declinedPath(authorization);
  const refusal = await admissionRefusal(ctx, portal.application, user);
  if (refusal) throw refusal;
  await giveConsent(ctx, { userId: user.id, applicationId: portal.application.id, scopes: authorization.scopes });
  return authorization.path;
}
