import { pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, textList } from "./columns";

export const organizations = pgTable(
  "organizations",
  {
    ...named(),
    logo: text().notNull().default(""),
    /** Shown above the portal's forms, in place of each application's name. */
    portalName: text().notNull().default(""),
    passwordOptions: textList(),
    /** Who must sign in with two steps. `admins` are those with any console role. */
    twoStepRequiredOf: text({ enum: ["nobody", "admins", "everyone"] })
      .notNull()
      .default("nobody"),
    /** Not a foreign key, which would make a cycle. An application that is gone reads as none. */
    defaultApplicationId: text(),
  },
  (table) => [uniqueIndex("organizations_name").on(table.name)],
);

/** The column of a row that belongs to an organization, and goes when it does. */
export const orgId = () =>
  text()
    .notNull()
    .references(() => organizations.id, { onDelete: "cascade" });

export type Organization = typeof organizations.$inferSelect;
