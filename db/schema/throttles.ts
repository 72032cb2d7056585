import { index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { userId } from "./users";

export const throttles = pgTable(
  "throttles",
  {
    /** A digest, because a key may hold whatever a stranger typed. */
    key: text().primaryKey(),
    /** A digest of the account that this counter can lock, if there is one. */
    account: text(),
    count: integer().notNull(),
    expiresAt: time().notNull(),
  },
  (table) => [index("throttles_expiry").on(table.expiresAt), index("throttles_account").on(table.account)],
);

/** Where each person has signed in from. Strangers' guesses elsewhere do not lock them out there. */
export const knownNetworks = pgTable(
  "known_networks",
  { userId: userId(), network: text().notNull(), expiresAt: time().notNull() },
  (table) => [primaryKey({ columns: [table.userId, table.network] })],
);
