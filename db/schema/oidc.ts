import { index, jsonb, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { tokenGrants } from "./grants";

/** What oidc-provider keeps of a code or a refresh token. It has further fields, which only the provider reads. */
export interface TokenPayload {
  clientId?: string;
  accountId?: string;
  grantId?: string;
  scope?: string;
  iat?: number;
  exp?: number;
  /** A device's request. */
  params?: { scope?: string };
  /** Why a device was turned down. */
  error?: string;
  [field: string]: unknown;
}

/** Authorization codes, device codes and refresh tokens, each known only by its digest. */
export const oidcTokens = pgTable(
  "oidc_tokens",
  {
    digest: text().primaryKey(),
    kind: text({ enum: ["AuthorizationCode", "DeviceCode", "RefreshToken"] }).notNull(),
    /** Null for a device code that nobody has approved. */
    grantId: text().references(() => tokenGrants.id, { onDelete: "cascade" }),
    userCodeDigest: text(),
    payload: jsonb().$type<TokenPayload>().notNull(),
    /** A used one is kept until it expires, so that a second use is noticed. */
    usedAt: time(),
    expiresAt: time().notNull(),
  },
  (table) => [
    index("oidc_tokens_grant").on(table.grantId),
    uniqueIndex("oidc_tokens_user_code").on(table.userCodeDigest),
    index("oidc_tokens_expiry").on(table.expiresAt),
  ],
);

export type OidcToken = typeof oidcTokens.$inferSelect;
