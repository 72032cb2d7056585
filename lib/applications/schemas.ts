import { z } from "zod";
import { offers } from "@/lib/providers/schemas";
import { description, displayName, id, line, name, optionalUrl, version } from "@/lib/schemas";

export const BUILT_IN_APPLICATION = "app-built-in";

export const apiAccess = z.enum(["decide", "manage"]);

export const applicationSettings = z.object({
  name,
  displayName,
  description,
  logo: optionalUrl,
  homepageUrl: optionalUrl,
  apiAccess,
  allowSignIn: z.boolean(),
  allowPassword: z.boolean(),
  allowMailedSignIn: z.boolean(),
  allowSignUp: z.boolean(),
  requireInvitation: z.boolean(),
  requireVerifiedEmail: z.boolean(),
});

export const clientType = z.enum(["confidential", "public"]);
export const grantType = z.enum(["authorization_code", "refresh_token", "client_credentials", "device_code"]);
export const tokenFormat = z.enum(["JWT", "JWT-Empty", "JWT-Standard", "JWT-Custom"]);

/** The web's schemes, and a phone application's reversed domain (RFC 8252), which leaves out `javascript:` and its kin. */
const REDIRECT_SCHEME = /^(https?:\/\/[^/]|[a-z][a-z\d-]*(\.[a-z\d-]+)+:\/)/i;

function redirectProblem(uri: string): string | undefined {
  if (!REDIRECT_SCHEME.test(uri) || !URL.canParse(uri) || /[\s\\]/.test(uri)) {
    return "is not a whole address. Write it like https://app.example.com/callback or com.example.app:/callback.";
  }
  if (uri.includes("*")) return "has a wildcard. Addresses are matched exactly, so list each one.";
  if (uri.includes("#")) return "has a fragment. Remove the # and what follows it.";
  const { username, password } = new URL(uri);
  return username || password ? "holds a username or password. Remove it." : undefined;
}

function setOf<Item extends z.ZodType<string>>(item: Item) {
  return z
    .array(item)
    .max(100, "List at most 100.")
    .transform((items) => [...new Set(items)]);
}

const redirectUri = line(2000).superRefine((uri, check) => {
  const problem = redirectProblem(uri);
  if (problem) check.addIssue({ code: "custom", message: `“${uri}” ${problem}` });
});

export const MAX_LIFETIME_SECONDS = 10 * 365 * 24 * 60 * 60;

const lifetime = z
  .number("Enter a number.")
  .int()
  .min(1, "Use at least one second.")
  .max(MAX_LIFETIME_SECONDS, "Use at most ten years.");

/** Claims that say who a token is for, who issued it and what it allows. Lower case, as Go reads keys in any case. */
const RESERVED_CLAIMS = new Set(
  `iss sub aud exp nbf iat jti azp nonce auth_time acr amr at_hash c_hash s_hash sid cnf act may_act events scope
  client_id gid tokentype omittedclaims type owner id isadmin __proto__`.split(/\s+/),
);

// Upper case first, because Go also folds "ſ" to "s".
export const isReservedClaim = (claim: string): boolean => RESERVED_CLAIMS.has(claim.toUpperCase().toLowerCase());

const reserved = (claim: string): string => `Gatehouse sets the claim “${claim}” itself. Choose another name.`;

export const customClaim = z.object({
  name: line(200)
    .min(1, "Enter the claim's name.")
    .refine((claim) => !isReservedClaim(claim), { error: ({ input }) => reserved(String(input)) }),
  source: z.enum(["field", "template"]),
  value: line(1000).min(1, "Enter a field or a template."),
  type: z.enum(["string", "array"]),
});

/** `Properties.x` becomes the claim `x`. */
const propertyOf = (field: string): string => /^properties\.(.*)/i.exec(field)?.[1] ?? "";

const tokenField = line(200)
  .min(1)
  .refine((field) => !isReservedClaim(propertyOf(field)), {
    error: ({ input }) => reserved(propertyOf(String(input))),
  });

export const signInSettings = z.object({
  clientType,
  redirectUris: setOf(redirectUri),
  postLogoutRedirectUris: setOf(redirectUri),
  backchannelLogoutUri: optionalUrl.refine((uri) => !uri.includes("#"), "Remove the # and what follows it."),
  grantTypes: setOf(grantType).refine((types) => types.length > 0, "Choose at least one."),
  askConsent: z.boolean(),
});

export const tokenSettings = z.object({
  accessTokenSeconds: lifetime,
  refreshTokenSeconds: lifetime,
  signingKeyId: id.nullable(),
  tokenFormat,
  tokenFields: setOf(tokenField),
  customClaims: z
    .array(customClaim)
    .max(50, "Add at most 50 claims.")
    .refine((claims) => new Set(claims.map(({ name }) => name)).size === claims.length, "Two claims have one name."),
});

/** Who may sign in. */
export const gate = z.object({ restricted: z.boolean(), groupIds: setOf(id), roleIds: setOf(id) });

const everySetting = applicationSettings
  .extend({ ...signInSettings.shape, ...tokenSettings.shape, ...gate.shape, providers: offers })
  .partial();

/** How long the secret in use goes on working beside a new one. */
export const overlapHours = z
  .number()
  .min(0)
  .max(30 * 24, "Use at most 720 hours.");

// A credential that comes from elsewhere is kept as it is, whatever its alphabet.
const credentials = {
  clientId: line(255).min(1).optional(),
  clientSecret: z.string().min(1).max(1024).optional(),
};

export const newApplication = everySetting.extend({ ...credentials, orgId: id, name });

export const applicationPatch = everySetting.extend({
  ...credentials,
  secretOverlapHours: overlapHours.optional(),
  version,
});

export type CustomClaim = z.infer<typeof customClaim>;
export type Gate = Partial<z.infer<typeof gate>>;
export type NewApplication = z.infer<typeof newApplication>;
export type ApplicationPatch = z.infer<typeof applicationPatch>;

export interface Credentials {
  clientId: string;
  /** A public client has none. */
  clientSecret: string | undefined;
}
