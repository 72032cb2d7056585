import { sql } from "drizzle-orm";
import { boolean, check, index, jsonb, pgTable, text, unique, uniqueIndex } from "drizzle-orm/pg-core";
import { named, time } from "./columns";
import { organizations, orgId } from "./organizations";

export const users = pgTable(
  "users",
  {
    ...named(),
    orgId: orgId(),
    /** Trimmed and in lower case. */
    email: text(),
    emailVerified: boolean().notNull().default(false),
    phone: text().notNull().default(""),
    avatar: text().notNull().default(""),
    properties: jsonb().$type<Record<string, string>>().notNull().default({}),
    passwordHash: text(),
    disabled: boolean().notNull().default(false),
    lastSignInAt: time(),
  },
  (table) => [
    uniqueIndex("users_name").on(table.orgId, sql`lower(${table.name})`),
    uniqueIndex("users_email").on(table.orgId, table.email),
    index("users_created").on(table.orgId, table.createdAt, table.id),
    // Search finds text anywhere in these.
    index("users_search").using(
      "gin",
      table.name.op("gin_trgm_ops"),
      table.displayName.op("gin_trgm_ops"),
      table.email.op("gin_trgm_ops"),
      table.phone.op("gin_trgm_ops"),
    ),
    // People sign in with either, so a username must never be able to stand for someone else's address.
    check(
      "users_name_not_email",
      sql`strpos(${table.name}, '@') = 0 or lower(${table.name}) = lower(coalesce(${table.email}, ''))`,
    ),
  ],
);

/** The column of a row that belongs to a user, and goes when they do. */
export const userId = () =>
  text()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" });

/** Who may run Gatehouse itself. Kept apart from the roles that admins edit. */
export const consoleGrants = pgTable(
  "console_grants",
  {
    userId: userId(),
    role: text({ enum: ["owner", "admin", "user-manager", "policy-editor", "auditor"] }).notNull(),
    /** Null for an owner, whose reach is the whole instance. */
    orgId: text().references(() => organizations.id, { onDelete: "cascade" }),
  },
  (table) => [
    unique("console_grants_once").on(table.userId, table.role, table.orgId).nullsNotDistinct(),
    check("console_grants_scope", sql`(${table.role} = 'owner') = (${table.orgId} is null)`),
  ],
);

export type User = typeof users.$inferSelect;
