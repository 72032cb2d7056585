import { and, eq, gt } from "drizzle-orm";
import { oidcTokens, type OidcToken } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { findPortal, type Portal } from "@/lib/sign-in/portal";
import { owesSecondStep } from "@/lib/sign-in/second-step";
import { clientNetwork } from "@/lib/throttle/network";
import { throttleGuess } from "@/lib/throttle/throttle";
import { digest } from "@/lib/tokens";
import { admissionRefusal } from "./admission";
import { grantPayload } from "./codes";
import { giveConsent } from "./consents";
import { endGrant } from "./grants";
import { grantableScopes, type Scope } from "./scopes";

export interface WaitingDevice {
  token: OidcToken;
  /** As the device shows it. */
  userCode: string;
  portal: Portal;
  scopes: Scope[];
}

const lettersOf = (userCode: string): string => userCode.toUpperCase().replace(/[^A-Z]/g, "");

function waitingUnder(ctx: Context, userCode: string) {
  return and(eq(oidcTokens.userCodeDigest, digest(lettersOf(userCode))), gt(oidcTokens.expiresAt, ctx.now()));
}

/** The device that shows this code. The code is short enough to guess, so wrong ones are counted. */
export async function findDevice(ctx: Context, ip: string | null, userCode: string): Promise<WaitingDevice> {
  const [token] = await ctx.db.select().from(oidcTokens).where(waitingUnder(ctx, userCode));
  const limit = { key: `device-code:${clientNetwork(ip)}`, max: 20, seconds: 15 * 60 };
  await throttleGuess(ctx, [limit], async () => token !== undefined);
  const client = token && (await ctx.clients.find(token.payload.clientId ?? ""));
  if (!client) throw new Refusal("oauth.device_code", { field: "userCode" });
  const portal = await findPortal(ctx, { application: client.application.name });
  const shown = lettersOf(userCode).replace(/^.{4}/, "$&-");
  return { token, userCode: shown, portal, scopes: grantableScopes(token.payload.params?.scope) };
}

/** Lets the device in as this person, or turns it down. Either way its code stops working. */
export async function answerDevice(ctx: Context, person: SignedIn, userCode: string, allow: boolean): Promise<Portal> {
  const { session, user, actor } = person;
  const { token, portal, scopes } = await findDevice(ctx, actor.ip, userCode);
  const { application } = portal;
  const refusal = await admissionRefusal(ctx, application, user);
  if (refusal) throw refusal;
  if (owesSecondStep(person)) throw new Refusal("sign_in.second_step");

  const answer = allow
    ? await grantPayload(ctx, { session, user, application }, scopes)
    : { error: "access_denied", errorDescription: "the user turned the device down", grantId: undefined };
  const { rowCount } = await ctx.db
    .update(oidcTokens)
    .set({ payload: { ...token.payload, ...answer }, grantId: answer.grantId, userCodeDigest: null })
    .where(waitingUnder(ctx, userCode));
  if (rowCount === 0) {
    // Someone else answered first.
    if (answer.grantId) await endGrant(ctx, answer.grantId);
    throw new Refusal("oauth.device_code", { field: "userCode" });
  }
  if (allow && application.askConsent)
    await giveConsent(ctx, { userId: user.id, applicationId: application.id, scopes });
  return portal;
}
