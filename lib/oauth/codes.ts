import type { Application, Session, TokenPayload } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import type { Portal } from "@/lib/sign-in/portal";
import { randomToken } from "@/lib/tokens";
import { admissionRefusal } from "./admission";
import { hasConsent } from "./consents";
import { openGrant } from "./grants";
import { grantableScopes } from "./scopes";
import { sidOf } from "./sid";
import { saveToken } from "./store";

export const CODE_SECONDS = 5 * 60;

export const epochSeconds = (time: Date): number => Math.floor(time.getTime() / 1000);

export interface Authorization {
  session: Session;
  user: SignedIn["user"];
  application: Portal["application"];
}

export interface CodeRequest {
  redirectUri: string;
  scope?: string;
  nonce?: string;
  codeChallenge?: string;
  codeChallengeMethod?: string;
}

/** Opens a grant, and describes it as oidc-provider expects of a code. It checks nothing. */
export async function grantPayload(ctx: Context, who: Authorization, scopes: string[]): Promise<TokenPayload> {
  const { session, user, application } = who;
  const grant = await openGrant(ctx, { session, user, application, scopes });
  return {
    grantId: grant.id,
    accountId: user.id,
    clientId: application.clientId,
    scope: scopes.join(" "),
    resource: ctx.config.url,
    authTime: epochSeconds(session.authenticatedAt),
    amr: session.methods,
    sid: sidOf(session.id),
  };
}

/** Refuses what the authorization endpoint would. Call it before asking anyone to prove who they are. */
export function checkCodeRequest(application: Authorization["application"], request: CodeRequest): void {
  const { redirectUri, codeChallenge, codeChallengeMethod } = request;
  if (!application.grantTypes.includes("authorization_code")) throw new Refusal("oauth.no_code");
  checkRedirectUri(application, redirectUri);
  if (!codeChallenge && application.clientType === "confidential") return;
  if (codeChallengeMethod !== "S256" || !/^[\w-]{43}$/.test(codeChallenge ?? "")) throw new Refusal("oauth.pkce");
}

export function checkRedirectUri({ redirectUris }: Pick<Application, "redirectUris">, redirectUri: string): void {
  if (redirectUris.includes(redirectUri)) return;
  const message = `The redirect URI "${redirectUri}" is not registered for this application. An admin must add it exactly as written.`;
  throw new Refusal("oauth.redirect_mismatch", { field: "redirectUri", message });
}

/** An authorization code for someone who signed in through the API, and so never visits the authorization endpoint. */
export async function issueCode(ctx: Context, who: Authorization, request: CodeRequest): Promise<string> {
  const { application, user } = who;
  checkCodeRequest(application, request);
  const refusal = await admissionRefusal(ctx, application, user);
  if (refusal) throw refusal;
  const scopes = grantableScopes(request.scope);
  if (application.askConsent && !(await hasConsent(ctx, { userId: user.id, applicationId: application.id, scopes }))) {
    throw new Refusal("oauth.consent_required");
  }

  const { redirectUri, nonce, codeChallenge } = request;
  const iat = epochSeconds(ctx.now());
  const payload = {
    ...(await grantPayload(ctx, who, scopes)),
    ...(codeChallenge && { codeChallenge, codeChallengeMethod: "S256" }),
    redirectUri,
    nonce: nonce || undefined,
    iat,
    exp: iat + CODE_SECONDS,
  };
  const code = randomToken();
  await saveToken(ctx, "AuthorizationCode", code, payload, CODE_SECONDS);
  return code;
}
