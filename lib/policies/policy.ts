import { ANY_GROUP, editedIds, type PolicyDelta, type PolicyModel, type PolicyPermission } from "./delta";
import { Directory, type Holdings, type Work } from "./directory";
import { Multimap } from "./multimap";
import { NamedObjects } from "./named-objects";
import { PermissionGroup } from "./permission-group";
import { RuleSets } from "./rule-sets";

/** One organization's roles, permissions and rule sets, compiled for deciding. */
export class Policy {
  revision = 0;
  readonly directory = new Directory();
  readonly models = new NamedObjects<PolicyModel>();
  readonly permissions = new NamedObjects<PolicyPermission>();
  readonly ruleSets = new RuleSets(this.models);
  /** The ids of the permissions that list each resource. */
  readonly byResource = new Multimap();
  readonly #byUser = new Multimap();
  readonly #byUserGroup = new Multimap();
  readonly #byRole = new Multimap();
  readonly #groups = new Map<string, PermissionGroup>();
  readonly #now: () => number;
  #ordered: PermissionGroup[] | undefined;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** In order of their labels, which is the same on every node. */
  get groups(): readonly PermissionGroup[] {
    return (this.#ordered ??= [...this.#groups.values()].sort((a, b) => (a.label < b.label ? -1 : 1)));
  }

  groupOf(permission: PolicyPermission): PermissionGroup | undefined {
    return this.#groups.get(groupKey(permission));
  }

  /** Whether the permission lists the user themselves, in force or not. */
  permissionNames(permissionId: string, userId: string): boolean {
    return this.#byUser.has(userId, permissionId);
  }

  /** The permissions that name the user, or one of their groups or roles, whether in force or not. */
  permissionsNaming(userId: string, { groups, roles }: Holdings): PolicyPermission[] {
    const groupIds = groups.length > 0 ? [ANY_GROUP, ...groups.map(({ id }) => id)] : [];
    const ids = new Set([
      ...this.#byUser.get(userId),
      ...groupIds.flatMap((id) => [...this.#byUserGroup.get(id)]),
      ...roles.flatMap(({ id }) => [...this.#byRole.get(id)]),
    ]);
    return [...ids].flatMap((id) => this.permissions.get(id) ?? []);
  }

  /** Those of them that count at `now`, denies included. */
  permissionsInForce(userId: string, holdings: Holdings, now: number): PolicyPermission[] {
    return this.permissionsNaming(userId, holdings).filter(
      ({ active, expiresAt }) => active && now < (expiresAt ?? Infinity),
    );
  }

  /** Edits in place, in steps between which the caller may rest. Nothing may be decided until the last is done. */
  *apply(delta: PolicyDelta): Work {
    const affected = new Map<string, PolicyPermission>();
    for (const id of this.#affectedBy(delta)) {
      const permission = this.permissions.get(id);
      if (!permission || affected.has(id)) continue;
      affected.set(id, withoutRemoved(permission, delta));
      yield* this.#remove(permission);
    }

    yield* this.directory.apply(delta);
    for (const id of delta.models?.removed ?? []) this.models.remove(id);
    for (const model of delta.models?.put ?? []) this.models.put(model);
    this.ruleSets.apply(delta, this.revision + 1);
    for (const id of delta.permissions?.removed ?? []) affected.delete(id);
    for (const permission of delta.permissions?.put ?? []) affected.set(permission.id, permission);

    for (const permission of affected.values()) yield* this.#add(permission);
  }

  /** The permissions whose rules the delta changes. */
  #affectedBy({ orgName, users, groups, roles, models, permissions }: PolicyDelta): string[] {
    const { directory } = this;
    if (orgName !== undefined && orgName !== directory.orgName) return [...this.permissions.ids()];

    const changedUsers = (users?.put ?? []).filter(({ id, name, disabled }) => {
      const known = directory.users.get(id);
      return known?.name !== name || known.disabled !== disabled;
    });
    const renamedRoles = (roles?.put ?? []).filter(({ id, name }) => directory.roles.get(id)?.name !== name);
    const modelIds = editedIds(models);
    const remodelled = this.groups.filter(({ modelId }) => modelId !== null && modelIds.includes(modelId));
    return [
      ...editedIds(permissions),
      ...editedIds({ ...users, put: changedUsers }).flatMap((id) => [...this.#byUser.get(id)]),
      ...editedIds(groups).flatMap((id) => [...this.#byUserGroup.get(id)]),
      ...editedIds({ ...roles, put: renamedRoles }).flatMap((id) => [...this.#byRole.get(id)]),
      ...remodelled.flatMap((group) => [...group.permissionIds()]),
    ];
  }

  *#add(permission: PolicyPermission): Work {
    this.permissions.put(permission);
    this.#index(permission, "add");
    yield* (this.groupOf(permission) ?? this.#addGroup(permission)).add(permission);
  }

  /** A group goes with its last permission, which is how a changed model comes to be read again. */
  *#remove(permission: PolicyPermission): Work {
    this.permissions.remove(permission.id);
    this.#index(permission, "remove");
    const group = this.groupOf(permission);
    if (group && group.size > 1) return yield* group.remove(permission);
    this.#groups.delete(groupKey(permission));
    this.#ordered = undefined;
  }

  #addGroup(permission: PolicyPermission): PermissionGroup {
    const { modelId, adapter } = permission;
    const model = modelId === null ? undefined : this.models.get(modelId);
    const label = `${model ? `${this.directory.orgName}/${model.name}` : (modelId ?? "")}/${adapter}`;
    const group = new PermissionGroup(label, modelId, model, this.directory, this.#now);
    this.#groups.set(groupKey(permission), group);
    this.#ordered = undefined;
    return group;
  }

  #index({ id, userIds, groupIds, roleIds, resources }: PolicyPermission, action: "add" | "remove"): void {
    for (const userId of userIds) this.#byUser[action](userId, id);
    for (const groupId of groupIds) this.#byUserGroup[action](groupId, id);
    for (const roleId of roleIds) this.#byRole[action](roleId, id);
    for (const resource of resources) this.byResource[action](resource, id);
  }
}

function groupKey({ modelId, adapter }: PolicyPermission): string {
  return `${modelId ?? ""}/${adapter}`;
}

/** An import can bring a deleted user's id back, and that user must not find the old grants waiting. */
function withoutRemoved(permission: PolicyPermission, { users, roles }: PolicyDelta): PolicyPermission {
  return {
    ...permission,
    userIds: permission.userIds.filter((id) => !users?.removed?.includes(id)),
    roleIds: permission.roleIds.filter((id) => !roles?.removed?.includes(id)),
  };
}
