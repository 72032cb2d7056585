import type { ClaimMapping, Provider } from "@/db/schema";
import type { AddressField, ProviderType } from "./schemas";

/** How a provider shows that an address belongs to the person. */
export type EmailProof =
  /** This claim is true, and speaks of the `email` claim alone. */
  | { by: "claim"; claim: string }
  /** `url`, read with the access token, lists `{email, primary, verified}`. Add the list to the claims as `emails`. */
  | { by: "list"; url: string };

export interface Preset extends Partial<Record<AddressField, string>> {
  protocol: "oidc" | "oauth";
  scope: string;
  /** Where the service documents only one way. */
  clientAuth?: Provider["clientAuth"];
  emailProof: EmailProof;
  mapping?: ClaimMapping;
}

const openId: Preset = {
  protocol: "oidc",
  scope: "openid profile email",
  emailProof: { by: "claim", claim: "email_verified" },
};

export const presets: Record<ProviderType, Preset> = {
  oidc: openId,
  oauth: { ...openId, protocol: "oauth", scope: "" },
  github: {
    protocol: "oauth",
    authorizationUrl: "https://github.com/login/oauth/authorize",
    tokenUrl: "https://github.com/login/oauth/access_token",
    userinfoUrl: "https://api.github.com/user",
    scope: "read:user user:email",
    clientAuth: "client_secret_post",
    emailProof: { by: "list", url: "https://api.github.com/user/emails" },
    mapping: { id: ["id"], username: ["login"], avatar: ["avatar_url"] },
  },
  google: { ...openId, issuer: "https://accounts.google.com" },
  microsoft: {
    ...openId,
    clientAuth: "client_secret_post",
    // A tenant's admin can put any address in `email`. This optional claim says that the tenant owns its domain.
    emailProof: { by: "claim", claim: "xms_edov" },
    // `sub` differs for each app registration, and `oid` does not.
    mapping: { id: ["oid"] },
  },
  gitlab: {
    ...openId,
    issuer: "https://gitlab.com",
    mapping: { username: ["preferred_username", "nickname"] },
  },
};

const DEFAULT_MAPPING: Required<ClaimMapping> = {
  id: ["sub", "id"],
  username: ["preferred_username"],
  displayName: ["name"],
  email: ["email"],
  phone: ["phone", "phone_number"],
  avatar: ["picture"],
  groups: [],
};

/** The paths in force: the admin's, or else the preset's, or else the defaults. */
export function mappingOf({ type, mapping }: Pick<Provider, "type" | "mapping">): Required<ClaimMapping> {
  const chosen = Object.entries(mapping).filter(([, paths]) => paths.length > 0);
  return { ...DEFAULT_MAPPING, ...presets[type].mapping, ...Object.fromEntries(chosen) };
}

export function addressOf(provider: Pick<Provider, "type" | AddressField>, field: AddressField): string {
  return provider[field] || (presets[provider.type][field] ?? "");
}
