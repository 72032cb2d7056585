import { boolean, index, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, textList } from "./columns";
import { orgId } from "./organizations";
import { userId } from "./users";

export const roles = pgTable(
  "roles",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    enabled: boolean().notNull().default(true),
    /** The Casbin domains in which members hold the role. */
    scopes: textList(),
  },
  (table) => [uniqueIndex("roles_name").on(table.orgId, table.name)],
);

/** The column of a row that refers to a role, and goes when it does. */
export const roleId = () =>
  text()
    .notNull()
    .references(() => roles.id, { onDelete: "cascade" });

export const roleMembers = pgTable("role_members", { roleId: roleId(), userId: userId() }, (table) => [
  primaryKey({ columns: [table.roleId, table.userId] }),
  index("role_members_user").on(table.userId),
]);

/** Whoever holds `includedRoleId` also holds `roleId`: Casbin's `g, included, role`. Cycles are allowed. */
export const roleInclusions = pgTable("role_inclusions", { roleId: roleId(), includedRoleId: roleId() }, (table) => [
  primaryKey({ columns: [table.roleId, table.includedRoleId] }),
  index("role_inclusions_included").on(table.includedRoleId),
]);

export type Role = typeof roles.$inferSelect;
