import { pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

/** Six-digit codes, which other portals ask for where ours mails a link. A new one replaces the last. */
export const verificationCodes = pgTable("verification_codes", {
  /** A digest of the organization, the purpose, and the address or username. */
  key: text().primaryKey(),
  codeHash: text().notNull(),
  expiresAt: time().notNull(),
});
