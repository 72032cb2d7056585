import { boolean, index, integer, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { applications } from "./applications";
import { named, time } from "./columns";
import { groupId } from "./groups";
import { orgId } from "./organizations";
import { roleId } from "./roles";

export const invitations = pgTable(
  "invitations",
  {
    ...named(),
    orgId: orgId(),
    /** Null for every application of the organization. */
    applicationId: text().references(() => applications.id, { onDelete: "cascade" }),
    sealedCode: text().notNull(),
    codeHash: text().notNull(),
    /** Of the token last mailed to `email`. Nobody else sees that token, so it proves the address. */
    linkHash: text(),
    sentAt: time(),
    /** Each of these three, when set, is what the new account must have. */
    email: text().notNull().default(""),
    username: text().notNull().default(""),
    phone: text().notNull().default(""),
    quota: integer().notNull().default(1),
    usedCount: integer().notNull().default(0),
    expiresAt: time(),
    enabled: boolean().notNull().default(true),
  },
  (table) => [
    uniqueIndex("invitations_name").on(table.orgId, table.name),
    uniqueIndex("invitations_code").on(table.orgId, table.codeHash),
    index("invitations_link").on(table.linkHash),
    index("invitations_email").on(table.orgId, table.email),
    index("invitations_application").on(table.applicationId),
  ],
);

const invitationId = () =>
  text()
    .notNull()
    .references(() => invitations.id, { onDelete: "cascade" });

export const invitationGroups = pgTable(
  "invitation_groups",
  { invitationId: invitationId(), groupId: groupId() },
  (table) => [
    primaryKey({ columns: [table.invitationId, table.groupId] }),
    index("invitation_groups_group").on(table.groupId),
  ],
);

export const invitationRoles = pgTable(
  "invitation_roles",
  { invitationId: invitationId(), roleId: roleId() },
  (table) => [
    primaryKey({ columns: [table.invitationId, table.roleId] }),
    index("invitation_roles_role").on(table.roleId),
  ],
);

export type Invitation = typeof invitations.$inferSelect;
