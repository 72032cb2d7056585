import { index, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { users } from "./users";

/** One-time links. A spent or expired row stays for a while, so that its page can say which it is. */
export const links = pgTable(
  "links",
  {
    tokenHash: text().primaryKey(),
    purpose: text({ enum: ["reset", "verify-email", "change-email", "sign-in", "recover"] }).notNull(),
    userId: text()
      .notNull()
      .references(() => users.id, { onDelete: "cascade" }),
    /** A digest of the user's address and password hash when the link was made. */
    accountHash: text().notNull(),
    /** The address that a `change-email` link was sent to. */
    newEmail: text(),
    expiresAt: time().notNull(),
    usedAt: time(),
  },
  (table) => [index("links_user").on(table.userId), index("links_expiry").on(table.expiresAt)],
);

export type Link = typeof links.$inferSelect;
