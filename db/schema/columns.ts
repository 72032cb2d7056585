import { sql } from "drizzle-orm";
import { integer, text, timestamp } from "drizzle-orm/pg-core";

// Ids are text because an imported user's id is their OIDC subject, and need not be a UUID.
export const id = () =>
  text()
    .primaryKey()
    .default(sql`gen_random_uuid()::text`);

export const time = () => timestamp({ withTimezone: true });

export const textList = () =>
  text()
    .array()
    .notNull()
    .default(sql`'{}'`);

/** The columns of everything an admin names and edits. `version` lets a form notice that it is stale. */
export const named = () => ({
  id: id(),
  name: text().notNull(),
  displayName: text().notNull().default(""),
  version: integer().notNull().default(1),
  createdAt: time().notNull().defaultNow(),
  updatedAt: time().notNull().defaultNow(),
});
