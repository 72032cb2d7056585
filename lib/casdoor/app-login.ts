import { z } from "zod";
import type { Context } from "@/lib/context";
import { offersMailedSignIn } from "@/lib/mailed-sign-in/offer";
import { checkRedirectUri, type CodeRequest } from "@/lib/oauth/codes";
import { providersOf, type OfferedProvider } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import { line } from "@/lib/schemas";
import { findPortal, type Portal, type PortalRequest } from "@/lib/sign-in/portal";
import { signUpIsOpen } from "@/lib/sign-up/sign-up";
import { presentOrganization } from "./organizations";
import { casdoorTypes } from "./providers";
import { ADMIN_OWNER } from "./shapes";

/** Casdoor's own pages send "null" for what their address lacks. */
const optional = line(2000)
  .transform((text) => (text === "" || text === "null" ? undefined : text))
  .optional();

/** An authorization request, as `login`, `signup` and `get-app-login` take it in the query. */
export const oauthQuery = z.object({
  clientId: optional,
  responseType: z.enum(["code", "", "null"], 'Gatehouse answers only the response type "code".').optional(),
  redirectUri: optional,
  scope: optional,
  nonce: optional,
  code_challenge: optional,
  code_challenge_method: optional,
});

export type OAuthQuery = z.infer<typeof oauthQuery>;

export function codeRequestOf(query: OAuthQuery): CodeRequest {
  const { redirectUri = "", scope, nonce, code_challenge, code_challenge_method } = query;
  return { redirectUri, scope, nonce, codeChallenge: code_challenge, codeChallengeMethod: code_challenge_method };
}

/** The portal of the client that the query names, if it registered that redirect URI. */
export async function findClientPortal(ctx: Context, query: OAuthQuery, request: PortalRequest = {}): Promise<Portal> {
  const { clientId, redirectUri = "" } = query;
  const client = clientId ? await ctx.clients.find(clientId) : undefined;
  if (!client) throw new Refusal("portal.not_found", { message: "No application has the query's clientId. Check it." });
  const { name } = client.application;
  if (request.application && request.application !== name) {
    throw new Refusal("input.invalid", { field: "application", message: "The clientId is another application's." });
  }
  checkRedirectUri(client.application, redirectUri);
  return findPortal(ctx, { ...request, application: name });
}

function presentButton(owner: string, offered: OfferedProvider): object {
  const { name, label, type, logo, canSignIn, canSignUp, canUnlink } = offered;
  const provider = { owner, name, displayName: label, category: "OAuth", type: casdoorTypes[type], customLogo: logo };
  return { owner, name, canSignIn, canSignUp, canUnlink, provider };
}

/** What a sign-in page needs to draw itself. Anyone may read it, so each field is named. */
export async function presentAppLogin(ctx: Context, portal: Portal): Promise<object> {
  const offered = await providersOf(ctx, portal.application.id);
  const { name, displayName, logo, homepageUrl, clientId, ...application } = portal.application;
  const item = (name: string, rule = "None") => ({ name, visible: true, required: true, rule });
  const method = (name: string, rule: string) => ({ name, displayName: name, rule });
  const mailed = offersMailedSignIn(ctx, portal);
  return {
    owner: ADMIN_OWNER,
    name,
    displayName,
    logo,
    homepageUrl,
    clientId,
    organization: portal.organization.name,
    organizationObj: presentOrganization(portal.organization),
    disableSignin: !application.allowSignIn,
    enablePassword: application.allowPassword,
    enableCodeSignin: mailed,
    enableSignUp: signUpIsOpen(portal),
    providers: offered.map((provider) => presentButton(portal.organization.name, provider)),
    signinMethods: [
      ...(application.allowPassword ? [method("Password", "All")] : []),
      ...(mailed ? [method("Verification code", "Email only")] : []),
    ],
    signinItems: [{ name: "Forgot password?", visible: application.allowPassword }],
    signupItems: [
      item("Display name"),
      item("Email", application.requireVerifiedEmail ? "Normal" : "No verification"),
      item("Password"),
      ...(application.requireInvitation ? [item("Invitation code")] : []),
    ],
  };
}
