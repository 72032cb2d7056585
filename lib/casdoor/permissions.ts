import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import {
  getPermissionByName,
  listPermissions,
  type Permission,
  type PermissionDetails,
} from "@/lib/permissions/read-permissions";
import { newPermission, patternText, permissionPatch, type SubjectPattern } from "@/lib/permissions/schemas";
import { createPermission, deletePermission, updatePermission } from "@/lib/permissions/write-permissions";
import { idsByName } from "@/lib/roles/ids-by-name";
import type { Reference } from "@/lib/roles/schemas";
import { checkOwner, fullIds, resolveIds, texts } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

const text = z.string().optional();

const body = goObject({
  owner: text,
  name: text,
  displayName: text,
  description: text,
  users: texts,
  groups: texts,
  roles: texts,
  domains: texts,
  model: text,
  adapter: text,
  resourceType: text,
  resources: texts,
  actions: texts,
  effect: text,
  isEnabled: z.boolean().optional(),
  state: text,
  expireTime: text,
});

type Body = z.infer<typeof body>;

/** The model that every Casdoor ships. It decides as our default does. */
const STOCK_MODEL = "user-model-built-in";

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Within a user, a permission comes without its details: the other subjects are not that user's business. */
export function presentPermission(owner: string, permission: Permission & Partial<PermissionDetails>): object {
  const subjects = (patterns: SubjectPattern[], references: Reference[] = []): string[] => [
    ...patterns.map((pattern) => patternText(pattern, owner)),
    ...fullIds(owner, references),
  ];
  return {
    owner,
    name: permission.name,
    createdTime: timeText(permission.createdAt),
    displayName: permission.displayName,
    description: permission.description,
    users: subjects(permission.userPatterns, permission.users),
    groups: subjects(permission.groupPatterns, permission.groups),
    roles: subjects(permission.rolePatterns, permission.roles),
    domains: permission.scopes,
    model: permission.model ? `${owner}/${permission.model}` : "",
    adapter: permission.adapter,
    resourceType: permission.resourceType,
    resources: permission.resources,
    actions: permission.actions,
    effect: capitalized(permission.effect),
    isEnabled: permission.enabled,
    state: capitalized(permission.approval),
    expireTime: timeText(permission.expiresAt),
  };
}

function splitSubjects(org: Reference, written: string[] | undefined): { patterns?: string[]; named?: string[] } {
  const isPattern = (subject: string): boolean => subject === "*" || subject === `${org.name}/*`;
  return {
    patterns: written?.filter(isPattern).map((subject) => (subject === "*" ? "*" : "org/*")),
    named: written?.filter((subject) => !isPattern(subject)),
  };
}

/** Casdoor falls back to its default for a model it cannot find. That could widen access, so we refuse. */
async function resolveModel(ctx: Context, actor: Actor, org: Reference, model: string): Promise<string | null> {
  if (model === "") return null;
  if (model === STOCK_MODEL || model === `built-in/${STOCK_MODEL}`) {
    const own = model === STOCK_MODEL || org.name === "built-in" ? [STOCK_MODEL] : [];
    return (await idsByName(ctx, actor, org.id, "model", own)).get(STOCK_MODEL) ?? null;
  }
  return (await resolveIds(ctx, actor, org, "model", [model]))?.[0] ?? null;
}

async function translate(ctx: Context, actor: Actor, org: Reference, input: Body): Promise<object> {
  checkOwner(org, input.owner);
  const users = splitSubjects(org, input.users);
  const groups = splitSubjects(org, input.groups);
  const roles = splitSubjects(org, input.roles);
  return {
    orgId: org.id,
    name: input.name,
    displayName: input.displayName,
    description: input.description,
    userIds: await resolveIds(ctx, actor, org, "user", users.named),
    userPatterns: users.patterns,
    groupIds: await resolveIds(ctx, actor, org, "group", groups.named),
    groupPatterns: groups.patterns,
    roleIds: await resolveIds(ctx, actor, org, "role", roles.named),
    rolePatterns: roles.patterns,
    scopes: input.domains,
    modelId: input.model === undefined ? undefined : await resolveModel(ctx, actor, org, input.model),
    adapter: input.adapter,
    resourceType: input.resourceType,
    resources: input.resources,
    actions: input.actions,
    // Go clients send "" for what they do not set.
    effect: input.effect?.toLowerCase() || undefined,
    approval: input.state?.toLowerCase() || undefined,
    enabled: input.isEnabled,
    expiresAt: input.expireTime,
  };
}

export const permissionKind: ObjectKind<Body> = {
  noun: "permission",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listPermissions(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((permission) => presentPermission(owner, permission)) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    return presentPermission(owner, await getPermissionByName(ctx, actor, org.id, name));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createPermission(ctx, actor, checked(newPermission, await translate(ctx, actor, org, input)));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getPermissionByName(ctx, actor, org.id, name);
    return updatePermission(ctx, actor, id, checked(permissionPatch, await translate(ctx, actor, org, input)));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deletePermission(ctx, actor, (await getPermissionByName(ctx, actor, org.id, name)).id);
  },
};
