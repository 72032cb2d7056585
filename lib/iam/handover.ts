import { z } from "zod";
import type { IamConfig } from "@/lib/config";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";
import type { SignInStep, Visit } from "@/lib/sign-in/finish-sign-in";
import { portalParams, portalPath, type Portal, type PortalRequest } from "@/lib/sign-in/portal";
import { portalFields } from "@/lib/sign-in/schemas";
import { digest } from "@/lib/tokens";
import { clientFor } from "./client";
import type { Asker } from "./iam";
import { signInMirrored } from "./mirror";
import type { CallbackQuery, HandoverQuery } from "./schemas";

export const HANDOVER_PATH = "/api/iam/authorize";

const HANDOVER_SECONDS = 15 * 60;
/** Browsers silently drop a larger cookie. */
const MAX_COOKIE_LENGTH = 3900;

const pendingHandover = z.object({ state: z.string(), verifier: z.string(), expiresAt: z.number(), ...portalFields });

export type PendingHandover = z.infer<typeof pendingHandover> & PortalRequest;

/** Our address that leads on to the IAM's own page. */
export function handoverPath(
  portal: Portal,
  hints: Pick<HandoverQuery, "provider" | "username" | "page"> = {},
): string {
  return portalPath(portal, HANDOVER_PATH, hints);
}

/** Ties a handover to the browser that began it. Each has its own, so that tabs do not disturb each other. */
export function handoverCookie(ctx: Context, state: string, value = ""): Cookie {
  const { options } = ctx.sessionCookie.cleared;
  const name = ownCookieName(ctx.config.url, `iam.${digest(state).slice(0, 12)}`);
  return { name, value, options: { ...options, maxAge: value ? HANDOVER_SECONDS : 0 } };
}

export async function startHandover(
  ctx: Context,
  iam: IamConfig,
  asker: Asker,
  { provider, username, page }: HandoverQuery,
): Promise<{ url: string; cookie: Cookie }> {
  // Always `again`: signing out here leaves the IAM's session, which may be the previous person's.
  const request = { provider, page: page && ("sign-up" as const), again: true };
  const { url, state, verifier } = await clientFor(ctx, iam, asker).handOver(request);
  const expiresAt = ctx.now().getTime() + HANDOVER_SECONDS * 1000;
  const sealed = await ctx.vault.seal(JSON.stringify({ state, verifier, expiresAt, ...portalParams(asker.portal) }));
  if (sealed.length > MAX_COOKIE_LENGTH) throw new Refusal("iam.address_too_long");

  const destination = new URL(url);
  if (username) destination.searchParams.set("login_hint", username);
  return { url: destination.href, cookie: handoverCookie(ctx, state, sealed) };
}

/** The handover that this browser began under `state`. */
export async function findHandover(
  ctx: Context,
  cookies: Record<string, string | undefined>,
  state: string,
): Promise<PendingHandover> {
  const pending = await ctx.vault
    .open(cookies[handoverCookie(ctx, state).name] ?? "")
    .then((json) => pendingHandover.parse(JSON.parse(json)))
    .catch(() => undefined);
  if (pending?.state !== state || pending.expiresAt <= ctx.now().getTime()) throw new Refusal("iam.handover_unknown");
  return pending;
}

export async function finishHandover(
  ctx: Context,
  iam: IamConfig,
  visit: Visit,
  { verifier }: PendingHandover,
  { code, error }: CallbackQuery,
): Promise<SignInStep> {
  if (error || !code) throw new Refusal(error === "access_denied" ? "iam.handover_denied" : "iam.handover_failed");
  const person = await clientFor(ctx, iam, visit).exchangeCode(code, verifier);
  return signInMirrored(ctx, visit, iam.url, person, ["fed"]);
}
