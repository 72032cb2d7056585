import { index, pgTable, text } from "drizzle-orm/pg-core";
import { id, time } from "./columns";
import { providerId } from "./providers";

/** One trip to a provider and back. A spent row stays until it expires, so that its page still has a way back. */
export const ssoAttempts = pgTable(
  "sso_attempts",
  {
    id: id(),
    stateHash: text().notNull().unique("sso_attempts_state"),
    /** A digest of the cookie of the browser that started it. */
    browserHash: text().notNull(),
    providerId: providerId(),
    purpose: text({ enum: ["sign-in", "link", "test"] }).notNull(),
    /** For a sign-in: the portal's application, and where it goes afterwards. */
    application: text(),
    next: text(),
    /** Of the invitation code that it started with. */
    invitationHash: text(),
    /** For a link or a test: the session that must also finish it. */
    sessionId: text(),
    /** The state, nonce and PKCE verifier, as Auth.js encrypted them. */
    sealedChecks: text().notNull(),
    /** What a test received. */
    sealedClaims: text(),
    usedAt: time(),
    expiresAt: time().notNull(),
  },
  (table) => [index("sso_attempts_expiry").on(table.expiresAt)],
);

export type SsoAttempt = typeof ssoAttempts.$inferSelect;
