import { boolean, foreignKey, index, integer, jsonb, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, textList, time } from "./columns";
import { orgId } from "./organizations";
import { signingKeys } from "./signing-keys";

/** A claim of the admin's own, from a field of the user or from a template such as `$user.roles`. */
export interface CustomClaim {
  name: string;
  source: "field" | "template";
  value: string;
  type: "string" | "array";
}

export const applications = pgTable(
  "applications",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    logo: text().notNull().default(""),
    homepageUrl: text().notNull().default(""),
    clientId: text().notNull(),
    /** Null while the application has no working secret. */
    sealedSecret: text(),
    /** The secret before the last rotation, which works until `oldSecretExpiresAt`. */
    sealedOldSecret: text(),
    oldSecretExpiresAt: time(),
    /** A public client, such as a browser or phone application, has no secret and must use PKCE. */
    clientType: text({ enum: ["confidential", "public"] })
      .notNull()
      .default("confidential"),
    apiAccess: text({ enum: ["decide", "manage"] })
      .notNull()
      .default("decide"),
    /** Off, nobody signs in to it. Its own credential still works. */
    allowSignIn: boolean().notNull().default(true),
    allowPassword: boolean().notNull().default(true),
    allowMailedSignIn: boolean().notNull().default(false),
    allowSignUp: boolean().notNull().default(true),
    /** Narrows `allowSignUp` to those who hold an invitation. */
    requireInvitation: boolean().notNull().default(false),
    requireVerifiedEmail: boolean().notNull().default(false),
    /** Only those with one of its required groups or roles get in. It stays set when the last of them is deleted. */
    restricted: boolean().notNull().default(false),
    askConsent: boolean().notNull().default(false),

    /** Matched exactly. */
    redirectUris: textList(),
    /** Where a sign-out may return to, besides the redirect URIs. */
    postLogoutRedirectUris: textList(),
    backchannelLogoutUri: text().notNull().default(""),
    grantTypes: text({ enum: ["authorization_code", "refresh_token", "client_credentials", "device_code"] })
      .array()
      .notNull()
      .default(["authorization_code", "refresh_token"]),
    accessTokenSeconds: integer()
      .notNull()
      .default(60 * 60),
    refreshTokenSeconds: integer()
      .notNull()
      .default(30 * 24 * 60 * 60),

    /** Null for the organization's default key. */
    signingKeyId: text(),
    tokenFormat: text({ enum: ["JWT", "JWT-Empty", "JWT-Standard", "JWT-Custom"] })
      .notNull()
      .default("JWT"),
    /** The user's fields in a JWT-Custom token, by Casdoor's names. */
    tokenFields: textList(),
    customClaims: jsonb().$type<CustomClaim[]>().notNull().default([]),
  },
  (table) => [
    // Clients name an application without its organization, so the name is unique in the instance.
    uniqueIndex("applications_name").on(table.name),
    uniqueIndex("applications_client_id").on(table.clientId),
    index("applications_org").on(table.orgId),
    foreignKey({ name: "applications_signing_key", columns: [table.signingKeyId], foreignColumns: [signingKeys.id] }),
  ],
);

/** The column of a row that belongs to an application, and goes when it does. */
export const applicationId = () =>
  text()
    .notNull()
    .references(() => applications.id, { onDelete: "cascade" });

export type Application = typeof applications.$inferSelect;
