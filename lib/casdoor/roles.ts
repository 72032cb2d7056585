import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { allMembers } from "@/lib/roles/members";
import { getRole, getRoleByName, listRoles, type Role } from "@/lib/roles/read-roles";
import { newRole, rolePatch, type Reference } from "@/lib/roles/schemas";
import { createRole, deleteRole, updateRole } from "@/lib/roles/write-roles";
import { checkOwner, fullIds, resolveIds, texts } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

const body = goObject({
  owner: z.string().optional(),
  name: z.string().optional(),
  displayName: z.string().optional(),
  description: z.string().optional(),
  users: texts,
  groups: texts,
  roles: texts,
  domains: texts,
  isEnabled: z.boolean().optional(),
});

type Body = z.infer<typeof body>;

/** Within a user, a role comes without its members: they may be many, and are not that user's business. */
export function presentRole(
  owner: string,
  role: Role & { groups?: Reference[]; includedRoles?: Reference[] },
  members: Reference[] = [],
): object {
  return {
    owner,
    name: role.name,
    createdTime: timeText(role.createdAt),
    displayName: role.displayName,
    description: role.description,
    users: fullIds(owner, members),
    groups: fullIds(owner, role.groups ?? []),
    roles: fullIds(owner, role.includedRoles ?? []),
    domains: role.scopes,
    isEnabled: role.enabled,
  };
}

async function translate(ctx: Context, actor: Actor, org: Reference, input: Body): Promise<object> {
  checkOwner(org, input.owner);
  return {
    orgId: org.id,
    name: input.name,
    displayName: input.displayName,
    description: input.description,
    userIds: await resolveIds(ctx, actor, org, "user", input.users),
    groupIds: await resolveIds(ctx, actor, org, "group", input.groups),
    includedRoleIds: await resolveIds(ctx, actor, org, "role", input.roles),
    scopes: input.domains,
    enabled: input.isEnabled,
  };
}

export const roleKind: ObjectKind<Body> = {
  noun: "role",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listRoles(ctx, actor, org.id, query);
    const membersOf = await allMembers(ctx, actor, page.rows);
    return { ...page, rows: page.rows.map((role) => presentRole(owner, role, membersOf(role.id))) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const role = await getRole(ctx, actor, (await getRoleByName(ctx, actor, org.id, name)).id);
    const membersOf = await allMembers(ctx, actor, [role]);
    return presentRole(owner, role, membersOf(role.id));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createRole(ctx, actor, checked(newRole, await translate(ctx, actor, org, input)));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getRoleByName(ctx, actor, org.id, name);
    return updateRole(ctx, actor, id, checked(rolePatch, await translate(ctx, actor, org, input)));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deleteRole(ctx, actor, (await getRoleByName(ctx, actor, org.id, name)).id);
  },
};
