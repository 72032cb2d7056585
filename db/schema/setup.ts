import { pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

/** A row for each start without an owner, so that one node's link does not cancel another's. */
export const setupLinks = pgTable("setup_links", {
  tokenHash: text().primaryKey(),
  expiresAt: time().notNull(),
});
