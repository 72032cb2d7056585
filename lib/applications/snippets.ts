import type { ApplicationView } from "./read-applications";

export interface Snippet {
  title: string;
  code: string;
}

type Target = Pick<ApplicationView, "name" | "orgName" | "clientId" | "clientType" | "redirectUris">;

export const NEXT_AUTH_CALLBACK = "/api/auth/callback/gatehouse";

// Names and ids are the admin's text, and must stay text in a program.
const quote = (text: string): string => JSON.stringify(text);

const redirectOf = ({ redirectUris }: Target): string => redirectUris[0] ?? "https://app.example.com/callback";

export function nextAuthSnippet(url: string, { clientId, clientType }: Target): Snippet {
  const credential =
    clientType === "public"
      ? 'client: { token_endpoint_auth_method: "none" }'
      : "clientSecret: process.env.GATEHOUSE_CLIENT_SECRET";
  const code = `import NextAuth from "next-auth";

export const { handlers, auth, signIn, signOut } = NextAuth({
  providers: [
    {
      id: "gatehouse",
      name: "Gatehouse",
      type: "oidc",
      issuer: ${quote(url)},
      clientId: ${quote(clientId)},
      ${credential},
      checks: ["pkce", "state"],
    },
  ],
});`;
  return { title: "auth.ts", code };
}

export function openidClientSnippet(url: string, application: Target): Snippet {
  const secret = application.clientType === "public" ? "undefined" : "process.env.GATEHOUSE_CLIENT_SECRET";
  const overHttp = url.startsWith("http:")
    ? "\n  undefined,\n  { execute: [oidc.allowInsecureRequests] }, // Until Gatehouse is on https."
    : "";
  const code = `import * as oidc from "openid-client";

const config = await oidc.discovery(
  new URL(${quote(url)}),
  ${quote(application.clientId)},
  ${secret},${overHttp}
);

// Keep the verifier in the visitor's session, and send them to the address.
export async function startSignIn() {
  const verifier = oidc.randomPKCECodeVerifier();
  const address = oidc.buildAuthorizationUrl(config, {
    redirect_uri: ${quote(redirectOf(application))},
    scope: "openid profile email",
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  });
  return { address, verifier };
}

export async function finishSignIn(callbackUrl, verifier) {
  const tokens = await oidc.authorizationCodeGrant(config, new URL(callbackUrl), {
    pkceCodeVerifier: verifier,
  });
  return tokens.claims();
}`;
  return { title: "openid-client", code };
}

/** Casdoor's SDK for servers or, for a public client, the one for browsers. */
export function casdoorSnippet(url: string, application: Target, certificate: string): Snippet {
  const { name, orgName, clientId } = application;
  const redirect = redirectOf(application);
  if (application.clientType === "public") {
    const code = `import Sdk from "casdoor-js-sdk";

const sdk = new Sdk({
  serverUrl: ${quote(url)},
  clientId: ${quote(clientId)},
  organizationName: ${quote(orgName)},
  appName: ${quote(name)},
  redirectPath: ${quote(new URL(redirect).pathname)},
});

export const startSignIn = () => sdk.signin_redirect();

export async function finishSignIn() {
  const { access_token } = await sdk.exchangeForAccessToken();
  return sdk.getUserInfo(access_token);
}`;
    return { title: "casdoor-js-sdk", code };
  }
  const code = `import { SDK } from "casdoor-nodejs-sdk";

const sdk = new SDK({
  endpoint: ${quote(url)},
  clientId: ${quote(clientId)},
  clientSecret: process.env.GATEHOUSE_CLIENT_SECRET,
  orgName: ${quote(orgName)},
  appName: ${quote(name)},
  certificate: ${quote(certificate)},
});

// The SDK's own state is a constant. Pass a random one, and compare it at the callback.
export function startSignIn(state) {
  const address = new URL(sdk.getSignInUrl(${quote(redirect)}));
  address.searchParams.set("state", state);
  return address;
}

export async function finishSignIn(code) {
  const { access_token } = await sdk.getAuthToken(code);
  return sdk.parseJwtToken(access_token);
}`;
  return { title: "casdoor-nodejs-sdk", code };
}
