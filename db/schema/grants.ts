import { index, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { applicationId } from "./applications";
import { textList, time } from "./columns";
import { sessions } from "./sessions";
import { userId } from "./users";

/** One authorization of one application. Every code and token of a user hangs on one, and ends with it. */
export const tokenGrants = pgTable(
  "token_grants",
  {
    id: text().primaryKey(),
    userId: userId(),
    applicationId: applicationId(),
    sessionId: text()
      .notNull()
      .references(() => sessions.id, { onDelete: "cascade" }),
    scopes: textList(),
    createdAt: time().notNull(),
    lastUsedAt: time().notNull(),
    expiresAt: time().notNull(),
  },
  (table) => [
    index("token_grants_user").on(table.userId),
    index("token_grants_session").on(table.sessionId),
    index("token_grants_application").on(table.applicationId),
    index("token_grants_expiry").on(table.expiresAt),
  ],
);

/** The scopes a person has agreed to, for an application that asks. */
export const consents = pgTable(
  "consents",
  { userId: userId(), applicationId: applicationId(), scopes: textList(), givenAt: time().notNull() },
  (table) => [primaryKey({ columns: [table.userId, table.applicationId] })],
);

/** Client-credentials tokens that were revoked. They hang on no grant, so that issuing one writes nothing. */
export const revokedTokens = pgTable("revoked_tokens", { jti: text().primaryKey(), expiresAt: time().notNull() });

export type TokenGrant = typeof tokenGrants.$inferSelect;
