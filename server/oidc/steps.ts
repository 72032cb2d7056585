import { errors, interactionPolicy, type Grant, type KoaContextWithOIDC } from "oidc-provider";
import type { Context } from "@/lib/context";
import { admissionRefusal } from "@/lib/oauth/admission";
import { authorizePath, CONSENT_PATH, DECLINED, DENIED_PATH } from "@/lib/oauth/authorization-request";
import { hasConsent } from "@/lib/oauth/consents";
import { openGrant } from "@/lib/oauth/grants";
import { grantableScopes } from "@/lib/oauth/scopes";
import { sidOf } from "@/lib/oauth/sid";
import type { SignedIn } from "@/lib/sessions/find-session";
import { SIGNED_IN_AFTER } from "@/lib/sign-in/again";
import { pendingStep } from "@/lib/sign-in/finish-sign-in";
import { MAX_NEXT_LENGTH } from "@/lib/sign-in/return-address";
import { owesSecondStep } from "@/lib/sign-in/second-step";
import { grantModel } from "./adapter";
import { exchangeOf } from "./exchange";

/** Each thing an authorization may still need: the portal's page for it, and the error that `prompt=none` gets. */
const steps = {
  "sign-in": { path: "/", error: "login_required", description: "the user is not signed in" },
  "sign-in-again": { path: "/", error: "login_required", description: "the user must sign in again" },
  denied: { path: DENIED_PATH, error: "access_denied", description: "the user may not use this application" },
  consent: { path: CONSENT_PATH, error: "consent_required", description: "the user has not consented" },
};

export type Step = keyof typeof steps;

const SIGN_IN_PROMPTS = ["login", "select_account", "create"];

/** Whether the client wants a newer sign-in, or another person's, than the one this browser holds. */
function wantsNewSignIn(ctx: Context, koa: KoaContextWithOIDC, { session, user }: SignedIn): boolean {
  const { prompts, params, entities } = koa.oidc;
  const signedInAt = session.authenticatedAt.getTime();
  const hinted = entities.IdTokenHint?.payload.sub;
  const someoneElse = hinted !== undefined && hinted !== user.id;
  if (prompts.has("login") || prompts.has("select_account")) return true;

  const askedAt = exchangeOf(koa).params.get(SIGNED_IN_AFTER);
  if (askedAt === null) return someoneElse || ctx.now().getTime() - signedInAt > Number(params?.max_age) * 1000;
  if (signedInAt < Number(askedAt)) return true;
  if (someoneElse) throw new errors.LoginRequired("the user is not the one in id_token_hint");
  return false;
}

async function nextStep(ctx: Context, koa: KoaContextWithOIDC, scopes: string[]): Promise<Step | undefined> {
  const { client, signedIn } = exchangeOf(koa);
  const { application } = client;
  if (!signedIn) return "sign-in";
  if (wantsNewSignIn(ctx, koa, signedIn)) return "sign-in-again";
  // What the application still asks for, such as a verified address, is settled by signing in.
  const unsettled = pendingStep(client, signedIn.user) !== undefined || owesSecondStep(signedIn);
  if (signedIn.user.orgId === application.orgId && unsettled) return "sign-in";
  if (await admissionRefusal(ctx, application, signedIn.user)) return "denied";
  if (!application.askConsent) return undefined;
  const consent = { userId: signedIn.user.id, applicationId: application.id, scopes };
  return koa.oidc.prompts.has("consent") || !(await hasConsent(ctx, consent)) ? "consent" : undefined;
}

/** Opens a grant of its own for this authorization, or notes the step that must come first. */
export async function grantOrStep(ctx: Context, koa: KoaContextWithOIDC): Promise<Grant | undefined> {
  const exchange = exchangeOf(koa);
  const { client, signedIn, params } = exchange;
  if (params.has(DECLINED)) throw new errors.AccessDenied("the user did not go on to the application");
  const scopes = grantableScopes(params.get("scope") ?? undefined);
  exchange.step = await nextStep(ctx, koa, scopes);
  if (exchange.step || !signedIn) return undefined;

  const { session, user } = signedIn;
  const { application } = client;
  const grant = await openGrant(ctx, { session, user, application, scopes });
  // The provider would drop `offline_access`, and then refuse a refresh that repeats the scopes first asked for.
  Object.assign(koa.oidc.params ?? {}, { scope: scopes.join(" ") });
  koa.oidc.session?.sidFor(application.clientId, sidOf(session.id));
  return Object.assign(new koa.oidc.provider.Grant(), grantModel(ctx, grant, application.clientId));
}

/** The provider asks for a grant only once someone is signed in. */
function stepOf(koa: KoaContextWithOIDC): Step | undefined {
  const { signedIn, step } = exchangeOf(koa);
  return signedIn ? step : "sign-in";
}

/** Makes the provider accept the usual `prompt` values, and leave the deciding to `nextStep`. */
export function stepPolicy(): interactionPolicy.Prompt[] {
  const { Prompt, Check } = interactionPolicy;
  const requestable = [...SIGN_IN_PROMPTS, "consent"].map((name) => new Prompt({ name, requestable: true }));
  for (const prompt of requestable) prompt.checks.clear();
  const checks = Object.entries(steps).map(
    ([step, { error, description }]) => new Check(step, description, error, (koa) => stepOf(koa) === step),
  );
  return [...requestable, new Prompt({ name: "portal" }, ...checks)];
}

/** The portal's page for the pending step, which returns to this request minus what that step settles. */
export function stepAddress(ctx: Context, koa: KoaContextWithOIDC): string {
  const { client, params } = exchangeOf(koa);
  const step = stepOf(koa) ?? "sign-in";
  const { prompts } = koa.oidc;
  const request = new URLSearchParams(params);

  const settled = step === "consent" ? ["consent"] : SIGN_IN_PROMPTS;
  const left = [...prompts].filter((prompt) => !settled.includes(prompt));
  if (left.length > 0) request.set("prompt", left.join(" "));
  else request.delete("prompt");
  // The provider reads it as `prompt=login`, which would ask for ever.
  if (Number(request.get("max_age")) === 0) request.delete("max_age");
  if (step === "sign-in-again" || (step === "sign-in" && (params.has("max_age") || prompts.has("login")))) {
    request.set(SIGNED_IN_AFTER, String(ctx.now().getTime()));
  }

  const next = authorizePath(request);
  if (next.length > MAX_NEXT_LENGTH) throw new errors.InvalidRequest("the request is too long; shorten its state");
  const path = step === "sign-in" && prompts.has("create") ? "/signup" : steps[step].path;
  return `${path}?${new URLSearchParams({ application: client.application.name, next })}`;
}
