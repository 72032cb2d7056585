import { sql } from "drizzle-orm";
import { boolean, index, integer, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, time } from "./columns";
import { orgId } from "./organizations";

/** Casdoor's certs. Applications name one of these, and rotation gives it a new pair. */
export const signingKeys = pgTable(
  "signing_keys",
  {
    ...named(),
    orgId: orgId(),
    /** Signs for the applications that name no key. */
    isDefault: boolean().notNull().default(false),
  },
  (table) => [
    uniqueIndex("signing_keys_name").on(table.orgId, table.name),
    uniqueIndex("signing_keys_default")
      .on(table.orgId)
      .where(sql`${table.isDefault}`),
  ],
);

/** A key's material. One pair signs from `signsFrom` until `signsUntil`, when the next takes over. */
export const keyPairs = pgTable(
  "key_pairs",
  {
    kid: text().primaryKey(),
    signingKeyId: text()
      .notNull()
      .references(() => signingKeys.id, { onDelete: "cascade" }),
    alg: text({ enum: ["RS256", "ES256"] }).notNull(),
    bits: integer().notNull(),
    certificate: text().notNull(),
    sealedPrivateKey: text().notNull(),
    /** Null for a key's first pair, which signs whatever a node's clock says. */
    signsFrom: time(),
    signsUntil: time(),
    /** The longest life of any token it has signed, which is how long it stays published after `signsUntil`. */
    longestTokenSeconds: integer().notNull().default(0),
    createdAt: time().notNull().defaultNow(),
  },
  (table) => [index("key_pairs_signing_key").on(table.signingKeyId)],
);

export type SigningKey = typeof signingKeys.$inferSelect;
export type KeyPair = typeof keyPairs.$inferSelect;
