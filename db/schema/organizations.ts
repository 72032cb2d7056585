import { pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named } from "./columns";

export const organizations = pgTable(
  "organizations",
  {
    ...named(),
    logo: text().notNull().default(""),
  },
  (table) => [uniqueIndex("organizations_name").on(table.name)],
);

/** The column of a row that belongs to an organization, and goes when it does. */
export const orgId = () =>
  text()
    .notNull()
    .references(() => organizations.id, { onDelete: "cascade" });

export type Organization = typeof organizations.$inferSelect;
