import { bigint, boolean, index, pgTable, text } from "drizzle-orm/pg-core";
import { id, textList, time } from "./columns";
import { userId } from "./users";

export const passkeys = pgTable(
  "passkeys",
  {
    id: id(),
    userId: userId(),
    name: text().notNull(),
    /** This and the key are base64url, as the authenticator gave them. */
    credentialId: text().notNull().unique("passkeys_credential"),
    publicKey: text().notNull(),
    /** Stays 0 where the authenticator keeps no count, as synced ones do not. */
    counter: bigint({ mode: "number" }).notNull().default(0),
    transports: textList(),
    /** Whether its provider may copy it to the person's other devices. */
    synced: boolean().notNull().default(false),
    /** Made before anyone had proven the user's address, so possibly by a stranger who only claimed it. */
    beforeProof: boolean().notNull().default(false),
    secondStepOnly: boolean().notNull().default(false),
    createdAt: time().notNull().defaultNow(),
    lastUsedAt: time(),
  },
  (table) => [index("passkeys_user").on(table.userId)],
);

export type Passkey = typeof passkeys.$inferSelect;

/** Challenges that have been answered, kept until they would have expired. */
export const spentChallenges = pgTable(
  "spent_challenges",
  { id: text().primaryKey(), expiresAt: time().notNull() },
  (table) => [index("spent_challenges_expiry").on(table.expiresAt)],
);
