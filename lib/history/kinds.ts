import { getTableColumns } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";
import * as schema from "@/db/schema";
import type { ObjectKind } from "./schemas";

/** In an order in which each refers only to those before it. */
export const objectTables = {
  model: schema.models,
  adapter: schema.adapters,
  "rule-set": schema.ruleSets,
  group: schema.groups,
  role: schema.roles,
  permission: schema.permissions,
} satisfies Record<ObjectKind, PgTable>;

export const objectKinds = Object.keys(objectTables) as ObjectKind[];

/** A table whose rows are kept in `policy_facts`. */
export interface FactKind {
  name: string;
  table: PgTable;
  owner: ObjectKind;
  ownerColumn: string;
  /** Absent when the row is the object itself. */
  keyColumn?: string;
  /** What the key is the id of. */
  target?: "user" | "group" | "role";
  /** What people call such rows of an object. */
  label?: string;
}

function link(table: PgTable, owner: ObjectKind, target: FactKind["target"], label: string): FactKind {
  const keyColumn = owner === target ? "included_role_id" : `${target}_id`;
  return { name: `${owner}/${target}`, table, owner, ownerColumn: `${owner}_id`, keyColumn, target, label };
}

export const objectFacts = objectKinds.map((name): FactKind => ({
  name,
  table: objectTables[name],
  owner: name,
  ownerColumn: "id",
}));

export const membershipFacts = link(schema.groupMembers, "group", "user", "Members");

export const ruleFacts: FactKind = {
  name: "rule",
  table: schema.rules,
  owner: "rule-set",
  ownerColumn: "rule_set_id",
  keyColumn: "fingerprint",
  label: "Rules",
};

/** The rows that belong to an object. */
export const partFacts: FactKind[] = [
  membershipFacts,
  link(schema.roleMembers, "role", "user", "Members"),
  link(schema.roleGroups, "role", "group", "Groups"),
  link(schema.roleInclusions, "role", "role", "Included roles"),
  link(schema.permissionUsers, "permission", "user", "Users"),
  link(schema.permissionGroups, "permission", "group", "Groups"),
  link(schema.permissionRoles, "permission", "role", "Roles"),
  ruleFacts,
];

export const factKinds = [...objectFacts, ...partFacts];

export function factKind(name: string): FactKind {
  const kind = factKinds.find((candidate) => candidate.name === name);
  if (!kind) throw new Error(`The history holds an unknown kind of fact: ${name}`);
  return kind;
}

/** The columns that a fact's value leaves out: those that identify it, and an object's bookkeeping. */
export function omittedColumns({ ownerColumn, keyColumn }: FactKind): string[] {
  return [
    ownerColumn,
    ...(keyColumn ? [keyColumn] : ["org_id", "version", "created_at", "updated_at", "file_problem"]),
  ];
}

export function valueColumns(kind: FactKind): string[] {
  const omitted = omittedColumns(kind);
  return Object.keys(getTableColumns(kind.table))
    .map(toSnakeCase)
    .filter((column) => !omitted.includes(column));
}
