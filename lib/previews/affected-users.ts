import { isDeepStrictEqual } from "node:util";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { groupMembers, groups, permissions, roleGroups, roleInclusions, roleMembers, users } from "@/db/schema";
import { ANY_GROUP, editedIds, type Edits, type PolicyDelta, type PolicyRole } from "@/lib/policies/delta";
import { readGroups, readPermissions, readRoles, readUsers } from "@/lib/policies/read-objects";
import { inPages } from "./in-pages";
import { follow, followAll } from "./links";
import type { Outline } from "./slice";

type Subjects = Pick<PolicyRole, "userIds" | "groupIds" | "roleIds">;
type Versions<T> = [before: T | undefined, after: T | undefined];

/** Everyone whose answers the delta can change. `db` must not have the change yet. */
export async function affectedUsers(
  db: Database,
  orgId: string,
  { openModelIds }: Outline,
  delta: PolicyDelta,
): Promise<string[]> {
  const remodelled = await follow(db, permissions.modelId, permissions.id, editedIds(delta.models));
  const grants = [
    ...(await versions(delta.permissions, (ids) => readPermissions(db, orgId, ids))),
    ...(await versions({ removed: remodelled }, (ids) => readPermissions(db, orgId, ids))),
  ];
  if (grants.flat().some((permission) => openModelIds.includes(permission?.modelId ?? ""))) {
    return follow(db, users.orgId, users.id, [orgId]);
  }

  const roles = await versions(delta.roles, (ids) => readRoles(db, orgId, ids));
  const named = [...grants, ...roles].flatMap(subjectsOf);
  const people = idsOf(await versions(delta.users, (ids) => readUsers(db, orgId, among(users.id, ids))));
  const groupIds = idsOf(await versions(delta.groups, (ids) => readGroups(db, orgId, ids)));
  return usersAmong(db, orgId, {
    userIds: [...people, ...named.flatMap((some) => some.userIds)],
    groupIds: [...groupIds, ...named.flatMap((some) => some.groupIds)],
    roleIds: named.flatMap((some) => some.roleIds),
  });
}

/** Each object that the edits really change. */
async function versions<T extends { id: string }>(
  edits: Edits<T> | undefined,
  read: (ids: string[]) => Promise<T[]>,
): Promise<Versions<T>[]> {
  const byId = (objects: T[] = []): Map<string, T> => new Map(objects.map((object) => [object.id, object]));
  const after = byId(edits?.put);
  return inPages(editedIds(edits), async (ids) => {
    const before = byId(await read(ids));
    return ids.map((id): Versions<T> => [before.get(id), after.get(id)]).filter(([a, b]) => !isDeepStrictEqual(a, b));
  });
}

function idsOf(changed: Versions<{ id: string }>[]): string[] {
  return changed.flatMap(([before, after]) => (before ?? after)?.id ?? []);
}

/** Where only its subjects differ, those who stay in a role or permission notice nothing. */
function subjectsOf([before, after]: Versions<Subjects>): Subjects[] {
  const settings = (object: Subjects): object => ({ ...object, userIds: [], groupIds: [], roleIds: [] });
  if (!before || !after || !isDeepStrictEqual(settings(before), settings(after))) {
    return [before, after].filter((object) => object !== undefined);
  }
  const moved = (kind: keyof Subjects): string[] => {
    const [had, has] = [new Set(before[kind]), new Set(after[kind])];
    return [...before[kind].filter((id) => !has.has(id)), ...after[kind].filter((id) => !had.has(id))];
  };
  return [{ userIds: moved("userIds"), groupIds: moved("groupIds"), roleIds: moved("roleIds") }];
}

async function usersAmong(db: Database, orgId: string, subjects: Subjects): Promise<string[]> {
  const roleIds = await followAll(db, roleInclusions.roleId, roleInclusions.includedRoleId, subjects.roleIds);
  const groupIds = subjects.groupIds.includes(ANY_GROUP)
    ? await follow(db, groups.orgId, groups.id, [orgId])
    : [...subjects.groupIds, ...(await follow(db, roleGroups.roleId, roleGroups.groupId, roleIds))];
  const members = await follow(db, roleMembers.roleId, roleMembers.userId, roleIds);
  const inGroups = await follow(db, groupMembers.groupId, groupMembers.userId, groupIds);
  return [...new Set([...subjects.userIds, ...members, ...inGroups])];
}
