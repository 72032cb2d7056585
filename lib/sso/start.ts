import { eq } from "drizzle-orm";
import { providers, type Provider } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorizeRow, requireUser } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { offeredProviders } from "@/lib/identities/offers";
import { checkInvitation } from "@/lib/invitations/redeem";
import { connectionOf } from "@/lib/providers/connection";
import { providersOf, type OfferedProvider } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn, SIGNED_IN_AFTER } from "@/lib/sign-in/again";
import type { Portal } from "@/lib/sign-in/portal";
import { clientNetwork } from "@/lib/throttle/network";
import { throttle } from "@/lib/throttle/throttle";
import { randomToken } from "@/lib/tokens";
import { browserCookie, saveAttempt, type Intent } from "./attempts";
import { authorizationRequest } from "./handlers";

/** From one network. Each costs a row and a call to the provider, and an office shares one address. */
const STARTS_A_MINUTE = 300;

export interface Browser {
  ip: string | null;
  /** The value of its `browserCookie`, if it has one. */
  mark: string | undefined;
}

/** Set the cookie, then send the browser to `url`. */
export interface Departure {
  url: string;
  cookie: Cookie;
}

export async function findProvider(ctx: Context, id: string): Promise<Provider | undefined> {
  const [provider] = await ctx.db.select().from(providers).where(eq(providers.id, id));
  return provider;
}

/** The providers that get a button on the portal's sign-in or sign-up page. */
export async function portalProviders(
  ctx: Context,
  { application }: Portal,
  page: "sign-in" | "sign-up",
): Promise<OfferedProvider[]> {
  if (ctx.config.iam || !application.allowSignIn || (page === "sign-up" && !application.allowSignUp)) return [];
  const offered = await providersOf(ctx, application.id);
  return offered.filter(({ canSignIn, canSignUp }) => canSignIn && (page === "sign-in" || canSignUp));
}

async function depart(ctx: Context, browser: Browser, provider: Provider, intent: Intent): Promise<Departure> {
  if (ctx.config.iam) throw new Refusal("sso.remote_iam");
  await throttle(ctx, [{ key: `sso:${clientNetwork(browser.ip)}`, max: STARTS_A_MINUTE, seconds: 60 }]);
  const connection = await connectionOf(ctx, provider);
  // Whoever asked for a fresh sign-in would not be content with a session that the provider kept.
  const fresh = connection.protocol === "oidc" && intent.next?.includes(SIGNED_IN_AFTER);
  const { url, state, checks } = await authorizationRequest(
    ctx,
    provider.id,
    connection,
    fresh ? { prompt: "login" } : {},
  );
  const mark = browser.mark || randomToken();
  await saveAttempt(ctx, { ...intent, providerId: provider.id, state, browser: mark, sealedChecks: checks });
  return { url, cookie: browserCookie(ctx, mark) };
}

export async function startSignIn(
  ctx: Context,
  browser: Browser,
  portal: Portal,
  providerId: string,
  invitationCode?: string,
): Promise<Departure> {
  const { application, next } = portal;
  if (!application.allowSignIn) throw new Refusal("sign_in.closed");
  const offer = (await providersOf(ctx, application.id)).find(({ id }) => id === providerId);
  const provider = offer?.canSignIn && (await findProvider(ctx, providerId));
  if (!provider) throw new Refusal("sso.not_offered");
  const invited = invitationCode ? await checkInvitation(ctx, { portal, ip: browser.ip }, invitationCode) : undefined;
  return depart(ctx, browser, provider, {
    purpose: "sign-in",
    application: application.name,
    next,
    invitationHash: invited?.hash,
  });
}

export async function startLink(
  ctx: Context,
  browser: Browser,
  person: SignedIn,
  providerId: string,
): Promise<Departure> {
  requireRecentSignIn(ctx, person.session);
  const offer = (await offeredProviders(ctx.db, person.user.orgId)).find(({ id }) => id === providerId);
  const provider = offer?.canSignIn && (await findProvider(ctx, providerId));
  if (!provider) throw new Refusal("sso.not_offered");
  return depart(ctx, browser, provider, { purpose: "link", sessionId: person.session.id });
}

/** Testing takes the right to change the provider, since it uses its secret. */
export async function providerToTest(ctx: Context, actor: Actor, id: string): Promise<Provider> {
  const missing = () => new Refusal("provider.not_found");
  return authorizeRow(ctx, actor, await findProvider(ctx, id), "provider", "update", missing);
}

export async function startTest(ctx: Context, browser: Browser, actor: Actor, providerId: string): Promise<Departure> {
  const provider = await providerToTest(ctx, actor, providerId);
  return depart(ctx, browser, provider, { purpose: "test", sessionId: requireUser(actor).sessionId });
}
