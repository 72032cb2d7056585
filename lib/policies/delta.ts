import type { RuleLine } from "@/lib/rules/schemas";

// What a decision needs to know of each object. These shapes are stored in policy_revisions, so they are plain JSON.

export interface PolicyUser {
  id: string;
  name: string;
  disabled: boolean;
  /** Kept on the user, so that joining a large group is a small revision. A deleted group's id may linger. */
  groupIds: string[];
}

export interface PolicyGroup {
  id: string;
  name: string;
  enabled: boolean;
}

/** Stands among a permission's group ids for a member of any group. */
export const ANY_GROUP = "*";

export interface PolicyRole {
  id: string;
  name: string;
  enabled: boolean;
  scopes: string[];
  userIds: string[];
  groupIds: string[];
  /** Whoever holds one of these holds this role too. */
  roleIds: string[];
}

export interface PolicyPermission {
  id: string;
  name: string;
  userIds: string[];
  /** With `ANY_GROUP` when it names every group. */
  groupIds: string[];
  roleIds: string[];
  /** `*` and `org/*` among the subjects. They mean what the matcher makes of them. */
  patterns: string[];
  resources: string[];
  actions: string[];
  scopes: string[];
  effect: "allow" | "deny";
  /** Its resources are applications, and it says who may sign in to them. */
  gatesSignIn?: boolean;
  /** Enabled and approved. */
  active: boolean;
  /** In milliseconds. */
  expiresAt: number | null;
  modelId: string | null;
  adapter: string;
}

export interface PolicyModel {
  id: string;
  name: string;
  text: string;
}

export interface PolicyRuleSet {
  id: string;
  name: string;
  modelId: string;
  adapter: string | null;
}

export interface RuleEdit {
  ruleSetId: string;
  remove?: RuleLine;
  add?: RuleLine;
  /** The added rule was switched on, so its place is not the last. */
  keepsPlace?: boolean;
  /** The rules have to be read again. */
  reload?: boolean;
}

/** Removals come first, and take every reference to the object with them, as they do in the database. */
export interface Edits<T> {
  removed?: string[];
  put?: T[];
}

/** One revision: a key for each kind of thing it changed. A policy is loaded as a series of these, too. */
export interface PolicyDelta {
  orgName?: string;
  users?: Edits<PolicyUser>;
  groups?: Edits<PolicyGroup>;
  roles?: Edits<PolicyRole>;
  models?: Edits<PolicyModel>;
  permissions?: Edits<PolicyPermission>;
  ruleSets?: Edits<PolicyRuleSet>;
  rules?: RuleEdit[];
}

export function editedIds({ removed = [], put = [] }: Edits<{ id: string }> = {}): string[] {
  return [...removed, ...put.map(({ id }) => id)];
}
