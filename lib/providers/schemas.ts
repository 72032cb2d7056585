import { z } from "zod";
import { displayName, id, line, name, optionalUrl, version } from "@/lib/schemas";

export const providerType = z.enum(["oidc", "oauth", "github", "google", "microsoft", "gitlab"]);
export type ProviderType = z.infer<typeof providerType>;

export const typeLabels: Record<ProviderType, string> = {
  oidc: "OpenID Connect",
  oauth: "OAuth 2.0",
  github: "GitHub",
  google: "Google",
  microsoft: "Microsoft",
  gitlab: "GitLab",
};

export const ADDRESS_FIELDS = ["issuer", "authorizationUrl", "tokenUrl", "userinfoUrl"] as const;
export type AddressField = (typeof ADDRESS_FIELDS)[number];

/** The addresses that an admin gives for each type. */
export const addressesOf: Record<ProviderType, readonly AddressField[]> = {
  oidc: ["issuer"],
  oauth: ["authorizationUrl", "tokenUrl", "userinfoUrl"],
  github: [],
  google: [],
  microsoft: ["issuer"],
  gitlab: ["issuer"],
};

const address = optionalUrl.refine(
  (text) => !/#|^https?:\/\/[^/?]*@/i.test(text),
  "Remove the username, password or # from the address.",
);

const issuer = address
  .refine((text) => !text.includes("?"), "An issuer has no query. Remove the ? and what follows it.")
  .transform((text) => text.replace(/\/\.well-known\/openid-configuration$/, ""));

const paths = z.array(line(200).min(1)).max(10, "List at most 10 paths.");

export const claimMapping = z.object({
  id: paths,
  username: paths,
  displayName: paths,
  email: paths,
  phone: paths,
  avatar: paths,
  groups: paths,
});

export type MappedField = keyof z.infer<typeof claimMapping>;

export const providerSettings = z.object({
  name,
  displayName,
  enabled: z.boolean(),
  logo: optionalUrl,
  clientId: line(500),
  /** Empty leaves the stored one. */
  clientSecret: line(4096),
  issuer,
  authorizationUrl: address,
  tokenUrl: address,
  userinfoUrl: address,
  scope: line(1000),
  pkce: z.boolean(),
  clientAuth: z.enum(["client_secret_basic", "client_secret_post"]),
  trustEmail: z.boolean(),
  mapping: claimMapping.partial(),
});

export const newProvider = providerSettings.partial().extend({ orgId: id, name, type: providerType });
export const providerPatch = providerSettings.partial().extend({ version });

/** What an application lets people do with a provider. */
export const offer = z.object({
  providerId: id,
  canSignIn: z.boolean(),
  canSignUp: z.boolean(),
  canUnlink: z.boolean(),
  requiredGroups: z.array(line(200).min(1)).max(100, "List at most 100."),
});

export const offers = z
  .array(offer)
  .max(100, "List at most 100.")
  .refine((all) => new Set(all.map(({ providerId }) => providerId)).size === all.length, "List each provider once.");

export type NewProvider = z.infer<typeof newProvider>;
export type ProviderPatch = z.infer<typeof providerPatch>;
export type Offer = z.infer<typeof offer>;
