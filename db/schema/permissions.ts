import { boolean, foreignKey, index, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, textList, time } from "./columns";
import { models } from "./models";
import { orgId } from "./organizations";
import { roleId } from "./roles";
import { userId } from "./users";

export const permissions = pgTable(
  "permissions",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    /** Casdoor's `*` and `org/*` among the users, the second without its organization so that a rename is safe. */
    userPatterns: text({ enum: ["*", "org/*"] })
      .array()
      .notNull()
      .default([]),
    /** The same, among the roles. */
    rolePatterns: text({ enum: ["*", "org/*"] })
      .array()
      .notNull()
      .default([]),
    /** The same, among the groups, where either means a member of any group. */
    groupPatterns: text({ enum: ["*", "org/*"] })
      .array()
      .notNull()
      .default([]),
    resourceType: text().notNull().default("Custom"),
    resources: textList(),
    actions: textList(),
    /** Casbin domains. */
    scopes: textList(),
    effect: text({ enum: ["allow", "deny"] })
      .notNull()
      .default("allow"),
    enabled: boolean().notNull().default(true),
    approval: text({ enum: ["approved", "pending", "rejected"] })
      .notNull()
      .default("approved"),
    expiresAt: time(),
    /** Null for the default model: exact match, with roles. */
    modelId: text(),
    /** Only a label: permissions that share a model and an adapter are decided together. */
    adapter: text().notNull().default(""),
  },
  (table) => [
    uniqueIndex("permissions_name").on(table.orgId, table.name),
    index("permissions_by_model").on(table.modelId),
    // "No action" is checked when the statement ends: it keeps a model in use, yet lets an organization take both.
    foreignKey({ name: "permissions_model", columns: [table.modelId], foreignColumns: [models.id] }),
  ],
);

/** The column of a row that belongs to a permission, and goes when it does. */
export const permissionId = () =>
  text()
    .notNull()
    .references(() => permissions.id, { onDelete: "cascade" });

export const permissionUsers = pgTable(
  "permission_users",
  { permissionId: permissionId(), userId: userId() },
  (table) => [
    primaryKey({ columns: [table.permissionId, table.userId] }),
    index("permission_users_user").on(table.userId),
  ],
);

export const permissionRoles = pgTable(
  "permission_roles",
  { permissionId: permissionId(), roleId: roleId() },
  (table) => [
    primaryKey({ columns: [table.permissionId, table.roleId] }),
    index("permission_roles_role").on(table.roleId),
  ],
);

export type Permission = typeof permissions.$inferSelect;
