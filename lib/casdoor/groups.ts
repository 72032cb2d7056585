import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { allGroupMembers } from "@/lib/groups/members";
import { getGroupByName, groupTree, listGroups, type GroupDetails, type GroupNode } from "@/lib/groups/read-groups";
import { groupPatch, newGroup } from "@/lib/groups/schemas";
import { createGroup, deleteGroup, updateGroup } from "@/lib/groups/write-groups";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { idsByName } from "@/lib/roles/ids-by-name";
import type { Reference } from "@/lib/roles/schemas";
import { checkOwner, fullIds, resolveIds } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

const text = z.string().optional();

/** `users` is not read: as in Casdoor, membership is written through a user's `groups`. */
const body = goObject({
  owner: text,
  name: text,
  displayName: text,
  description: text,
  type: text,
  parentId: text,
  isTopGroup: z.boolean().optional(),
  isEnabled: z.boolean().optional(),
});

type Body = z.infer<typeof body>;

function presentGroup(owner: string, group: GroupDetails, members: Reference[]): object {
  return {
    owner,
    name: group.name,
    createdTime: timeText(group.createdAt),
    updatedTime: timeText(group.updatedAt),
    displayName: group.displayName,
    description: group.description,
    type: group.type,
    parentId: group.parent ?? owner,
    isTopGroup: group.parent === null,
    haveChildren: group.hasSubgroups,
    users: fullIds(owner, members),
    isEnabled: group.enabled,
  };
}

async function presentTree(ctx: Context, actor: Actor, org: Reference): Promise<object[]> {
  const top = await groupTree(ctx, actor, org.id);
  const withDescendants = (node: GroupNode): GroupNode[] => [node, ...node.subgroups.flatMap(withDescendants)];
  const membersOf = await allGroupMembers(ctx, actor, top.flatMap(withDescendants));
  const present = (node: GroupNode): object => ({
    ...presentGroup(org.name, node, membersOf(node.id)),
    key: node.name,
    title: node.displayName || node.name,
    children: node.subgroups.map(present),
  });
  return top.map(present);
}

/** A top group's parent is written as the organization's name, which a group may have too. `isTopGroup` settles that. */
async function resolveParent(
  ctx: Context,
  actor: Actor,
  org: Reference,
  { parentId, isTopGroup }: Body,
): Promise<string | null | undefined> {
  if (parentId === undefined) return isTopGroup ? null : undefined;
  if (parentId === "") return null;
  if (parentId !== org.name) return (await resolveIds(ctx, actor, org, "group", [parentId]))?.[0];
  if (isTopGroup !== false) return null;
  return (await idsByName(ctx, actor, org.id, "group", [parentId])).get(parentId) ?? null;
}

async function translate(ctx: Context, actor: Actor, org: Reference, input: Body): Promise<object> {
  checkOwner(org, input.owner);
  return {
    orgId: org.id,
    name: input.name,
    displayName: input.displayName,
    description: input.description,
    type: input.type || undefined,
    parentId: await resolveParent(ctx, actor, org, input),
    enabled: input.isEnabled,
  };
}

export const groupKind: ObjectKind<Body> = {
  noun: "group",
  body,
  async list(ctx, actor, owner, query, { withTree }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    if (withTree === "true") {
      const rows = await presentTree(ctx, actor, org);
      return { rows, total: rows.length, page: 1, pageSize: rows.length };
    }
    const page = await listGroups(ctx, actor, org.id, query);
    const membersOf = await allGroupMembers(ctx, actor, page.rows);
    return { ...page, rows: page.rows.map((group) => presentGroup(owner, group, membersOf(group.id))) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const group = await getGroupByName(ctx, actor, org.id, name);
    const membersOf = await allGroupMembers(ctx, actor, [group]);
    return presentGroup(owner, group, membersOf(group.id));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createGroup(ctx, actor, checked(newGroup, await translate(ctx, actor, org, input)));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getGroupByName(ctx, actor, org.id, name);
    return updateGroup(ctx, actor, id, checked(groupPatch, await translate(ctx, actor, org, input)));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deleteGroup(ctx, actor, (await getGroupByName(ctx, actor, org.id, name)).id);
  },
};
