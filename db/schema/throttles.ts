import { index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { userId } from "./users";

export const throttles = pgTable(
  "throttles",
  {
    /** A digest, because a key may hold whatever a stranger typed. */
    key: text().primaryKey(),
    count: integer().notNull(),
    expiresAt: time().notNull(),
  },
  (table) => [index("throttles_expiry").on(table.expiresAt)],
);

/** Where each person has signed in from. Strangers' guesses elsewhere do not lock them out there. */
export const knownNetworks = pgTable(
  "known_networks",
  { userId: userId(), network: text().notNull(), expiresAt: time().notNull() },
  (table) => [primaryKey({ columns: [table.userId, table.network] })],
);
