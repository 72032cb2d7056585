import { integer, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named } from "./columns";
import { orgId } from "./organizations";

/** An organization's own SMTP server. Without one, its mail goes through the instance's. */
export const mailServers = pgTable(
  "mail_servers",
  {
    ...named(),
    orgId: orgId(),
    host: text().notNull(),
    port: integer().notNull(),
    security: text({ enum: ["starttls", "tls", "none"] })
      .notNull()
      .default("starttls"),
    username: text().notNull().default(""),
    sealedPassword: text(),
    fromAddress: text().notNull(),
    fromName: text().notNull().default(""),
  },
  (table) => [uniqueIndex("mail_servers_organization").on(table.orgId)],
);

export type MailServer = typeof mailServers.$inferSelect;
