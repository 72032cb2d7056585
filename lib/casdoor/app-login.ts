import { z } from "zod";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { line } from "@/lib/schemas";
import { findPortal, type Portal } from "@/lib/sign-in/portal";
import { signUpIsOpen } from "@/lib/sign-up/sign-up";
import { presentOrganization } from "./organizations";
import { ADMIN_OWNER } from "./shapes";

/** Casdoor's own pages send "null" for what their address lacks. */
const optional = line(2000)
  .transform((text) => (text === "" || text === "null" ? undefined : text))
  .optional();

/** An authorization request, as `login`, `signup` and `get-app-login` take it in the query. */
export const oauthQuery = z.object({
  clientId: optional,
  responseType: optional,
  redirectUri: optional,
  scope: optional,
  nonce: optional,
  code_challenge: optional,
  code_challenge_method: optional,
});

export type OAuthQuery = z.infer<typeof oauthQuery>;

/** The portal of the application that the request names, if it may be sent a code at that address. */
export async function findClientPortal(ctx: Context, query: OAuthQuery): Promise<Portal> {
  const { clientId, responseType = "code", redirectUri = "" } = query;
  const client = clientId ? await ctx.clients.find(clientId) : undefined;
  if (!client) throw new Refusal("portal.not_found", { message: "No application has this clientId. Check it." });
  const { name, redirectUris, grantTypes } = client.application;
  if (responseType !== "code" || !grantTypes.includes("authorization_code")) throw new Refusal("oauth.no_code");
  if (!redirectUris.includes(redirectUri)) {
    const message = `The redirect URI "${redirectUri}" is not one of this application's. Register it exactly.`;
    throw new Refusal("oauth.redirect_mismatch", { field: "redirectUri", message });
  }
  return findPortal(ctx, { application: name });
}

/** What a sign-in page needs to draw itself. Anyone may read it, so each field is named. */
export function presentAppLogin(portal: Portal): object {
  const { name, displayName, logo, homepageUrl, clientId, ...application } = portal.application;
  const item = (name: string, rule = "None") => ({ name, visible: true, required: true, rule });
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
    enableSignUp: signUpIsOpen(portal),
    providers: [],
    signinMethods: application.allowPassword ? [{ name: "Password", displayName: "Password", rule: "All" }] : [],
    signinItems: [{ name: "Forgot password?", visible: application.allowPassword }],
    signupItems: [
      item("Display name"),
      item("Email", application.requireVerifiedEmail ? "Normal" : "No verification"),
      item("Password"),
    ],
  };
}
