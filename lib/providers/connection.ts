import type { Provider } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { addressOf, presets, type EmailProof } from "./presets";

type Endpoints =
  | { protocol: "oidc"; issuer: string }
  | { protocol: "oauth"; authorizationUrl: string; tokenUrl: string; userinfoUrl: string };

/** All that is needed to talk to a provider. It holds the secret, so it stays on the server. */
export type Connection = Endpoints & {
  clientId: string;
  clientSecret: string;
  clientAuth: Provider["clientAuth"];
  scope: string;
  pkce: boolean;
  emailProof: EmailProof;
};

/** Every provider returns here. */
export const callbackUrl = (ctx: Context): string => `${ctx.config.url}/callback`;

function endpointsOf(provider: Provider): Endpoints {
  if (presets[provider.type].protocol === "oidc") return { protocol: "oidc", issuer: addressOf(provider, "issuer") };
  return {
    protocol: "oauth",
    authorizationUrl: addressOf(provider, "authorizationUrl"),
    tokenUrl: addressOf(provider, "tokenUrl"),
    userinfoUrl: addressOf(provider, "userinfoUrl"),
  };
}

/** It does not ask whether the provider is enabled, so that one can be tested before it is. */
export async function connectionOf(ctx: Context, provider: Provider): Promise<Connection> {
  const { clientId, sealedSecret, pkce } = provider;
  if (!clientId || !sealedSecret) throw new Refusal("provider.incomplete");
  const preset = presets[provider.type];
  const scopes = (provider.scope || preset.scope).split(" ").filter(Boolean);
  return {
    ...endpointsOf(provider),
    clientId,
    clientSecret: await ctx.vault.open(sealedSecret),
    clientAuth: preset.clientAuth ?? provider.clientAuth,
    scope: [...new Set(preset.protocol === "oidc" ? ["openid", ...scopes] : scopes)].join(" "),
    pkce,
    emailProof: preset.emailProof,
  };
}
