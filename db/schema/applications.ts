import { boolean, index, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named } from "./columns";
import { orgId } from "./organizations";

export const applications = pgTable(
  "applications",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    logo: text().notNull().default(""),
    homepageUrl: text().notNull().default(""),
    clientId: text().notNull(),
    /** Null while the application has no working secret. */
    sealedSecret: text(),
    apiAccess: text({ enum: ["decide", "manage"] })
      .notNull()
      .default("decide"),
    /** Off, nobody signs in to it. Its own credential still works. */
    allowSignIn: boolean().notNull().default(true),
    allowPassword: boolean().notNull().default(true),
    allowSignUp: boolean().notNull().default(true),
    requireVerifiedEmail: boolean().notNull().default(false),
  },
  (table) => [
    // Clients name an application without its organization, so the name is unique in the instance.
    uniqueIndex("applications_name").on(table.name),
    uniqueIndex("applications_client_id").on(table.clientId),
    index("applications_org").on(table.orgId),
  ],
);

export type Application = typeof applications.$inferSelect;
