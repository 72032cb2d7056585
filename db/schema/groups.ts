import { boolean, foreignKey, index, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { applicationId } from "./applications";
import { named } from "./columns";
import { orgId } from "./organizations";
import { permissionId } from "./permissions";
import { roleId } from "./roles";
import { userId } from "./users";

export const groups = pgTable(
  "groups",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    /** Null at the top. The tree only arranges groups: neither members nor grants pass along it. */
    parentId: text(),
    /** Casdoor's label, `Virtual` or `Physical`. */
    type: text().notNull().default("Virtual"),
    enabled: boolean().notNull().default(true),
  },
  (table) => [
    uniqueIndex("groups_name").on(table.orgId, table.name),
    index("groups_by_parent").on(table.parentId),
    // "No action" is checked when the statement ends: it keeps a parent, yet lets an organization take the whole tree.
    foreignKey({ name: "groups_parent", columns: [table.parentId], foreignColumns: [table.id] }),
  ],
);

/** The column of a row that refers to a group, and goes when it does. */
export const groupId = () =>
  text()
    .notNull()
    .references(() => groups.id, { onDelete: "cascade" });

export const groupMembers = pgTable(
  "group_members",
  {
    groupId: groupId(),
    userId: userId(),
    /** What asserted the membership, such as a provider's id, and so may withdraw it. Null when an admin made it. */
    source: text(),
  },
  (table) => [primaryKey({ columns: [table.groupId, table.userId] }), index("group_members_user").on(table.userId)],
);

export const roleGroups = pgTable("role_groups", { roleId: roleId(), groupId: groupId() }, (table) => [
  primaryKey({ columns: [table.roleId, table.groupId] }),
  index("role_groups_group").on(table.groupId),
]);

export const permissionGroups = pgTable(
  "permission_groups",
  { permissionId: permissionId(), groupId: groupId() },
  (table) => [
    primaryKey({ columns: [table.permissionId, table.groupId] }),
    index("permission_groups_group").on(table.groupId),
  ],
);

/** With `applicationRoles`, who may enter a restricted application. Any one of them is enough. */
export const applicationGroups = pgTable(
  "application_groups",
  { applicationId: applicationId(), groupId: groupId() },
  (table) => [
    primaryKey({ columns: [table.applicationId, table.groupId] }),
    index("application_groups_group").on(table.groupId),
  ],
);

export const applicationRoles = pgTable(
  "application_roles",
  { applicationId: applicationId(), roleId: roleId() },
  (table) => [
    primaryKey({ columns: [table.applicationId, table.roleId] }),
    index("application_roles_role").on(table.roleId),
  ],
);

export type Group = typeof groups.$inferSelect;
