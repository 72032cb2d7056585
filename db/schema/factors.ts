import { integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { userId } from "./users";

/** A user's authenticator app. */
export const authenticators = pgTable("authenticators", {
  userId: userId().primaryKey(),
  /** In base 32. */
  sealedSecret: text().notNull(),
  /** The 30-second step of the last code accepted. Only a later one works. */
  lastStep: integer().notNull().default(0),
  createdAt: time().notNull(),
});

/** An authenticator that is being set up. It counts for nothing yet. */
export const authenticatorSetups = pgTable("authenticator_setups", {
  userId: userId().primaryKey(),
  sealedSecret: text().notNull(),
  /** Separated by spaces. Casdoor's SDK is given them at the start, so they are made then. */
  sealedRecoveryCodes: text().notNull(),
  /** The step of the first code, once one was right. */
  provenStep: integer(),
  /** The pending sign-in that sent that code, if one did. No other may finish on its proof. */
  provenBy: text(),
  expiresAt: time().notNull(),
});

/** A row is deleted when its code is used. */
export const recoveryCodes = pgTable("recovery_codes", { userId: userId(), codeHash: text().notNull() }, (table) => [
  primaryKey({ columns: [table.userId, table.codeHash] }),
]);
