import Provider, { type AdapterPayload, type SigningAlgorithmWithNone } from "oidc-provider";
import { knowsSecret } from "@/lib/applications/clients";
import { exchangeOf } from "./exchange";

export const GRANT_TYPES = {
  authorization_code: "authorization_code",
  refresh_token: "refresh_token",
  client_credentials: "client_credentials",
  device_code: "urn:ietf:params:oauth:grant-type:device_code",
};

/** The application that this request was routed by, as client metadata. No other exists for it. */
export function clientMetadata(clientId: string, alg: SigningAlgorithmWithNone): AdapterPayload | undefined {
  const { application } = exchangeOf(Provider.ctx).client;
  if (application.clientId !== clientId) return undefined;
  const { grantTypes, redirectUris, clientType } = application;
  const takesCodes = grantTypes.includes("authorization_code");
  const allowed = grantTypes.filter((type) => type !== "client_credentials" || clientType === "confidential");
  return {
    client_id: clientId,
    ...(clientType === "public"
      ? { token_endpoint_auth_method: "none" }
      : { token_endpoint_auth_method: "client_secret_basic", client_secret: "compared by trustOurRecords" }),
    grant_types: allowed.map((type) => GRANT_TYPES[type]),
    response_types: takesCodes && redirectUris.length > 0 ? ["code"] : [],
    // The provider's rules for a "web" client would refuse a phone application's scheme. Ours are the ones compared.
    redirect_uris: redirectUris.length > 0 ? ["https://compared-by-trust-our-records.invalid"] : [],
    id_token_signed_response_alg: alg,
  };
}

/** Has the provider judge secrets and redirect URIs by the application itself, which may hold two secrets at once. */
export function trustOurRecords({ Client }: Provider): void {
  const client = () => exchangeOf(Provider.ctx).client;
  Object.assign(Client.prototype, {
    compareClientSecret: (secret: string) => knowsSecret(client(), secret),
    redirectUriAllowed: (uri: string) => client().application.redirectUris.includes(uri),
    includeSid: () => true,
  });
}
