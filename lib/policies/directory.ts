import { limits, RoleGraph, type WalkOptions } from "@/lib/engine";
import { keyMatch } from "@/lib/engine/functions/built-ins";
import type { PolicyDelta, PolicyGroup, PolicyRole, PolicyUser } from "./delta";
import { Multimap } from "./multimap";
import { NamedObjects } from "./named-objects";

/** Starts a role's subject in rules. No name holds a colon, so a role is never taken for a user of its name. */
export const ROLE_PREFIX = "role:";

const GROUP_PREFIX = "group:";
export const ANY_GROUP_SUBJECT = `${GROUP_PREFIX}*`;

export type Work = Generator<void, void>;

type Role = PolicyRole & { subject: string };

export interface Holdings {
  groups: PolicyGroup[];
  roles: PolicyRole[];
}

/**
 * An organization's users, groups and roles, which the engine asks as its `g`. Links are kept by id and turned into names
 * during the walk, so renaming, disabling or scoping touches one object. Of a `RoleGraph`, only `reach` and `rolesOf` apply.
 */
export class Directory extends RoleGraph {
  orgName = "";
  /** Everyone in a group, role or permission, disabled, or with a role's name. Others make no difference. */
  readonly users = new NamedObjects<PolicyUser>();
  readonly groups = new NamedObjects<PolicyGroup>();
  readonly roles = new NamedObjects<Role>();
  readonly #rolesOfUser = new Multimap();
  readonly #rolesOfGroup = new Multimap();
  readonly #rolesOfRole = new Multimap();

  /** The subject itself, its groups, then the roles it holds in the scope, nearest first. */
  override reach(subject: string, scope = "", options?: WalkOptions): string[] {
    const name = this.#nameOf(subject);
    const user = this.users.named(name);
    if (user ? user.disabled : this.bars(subject)) return [];

    const reached = [subject];
    let first: string[];
    if (user) {
      const groups = this.#groupsOf(user);
      for (const group of groups) reached.push(this.groupSubject(group));
      if (groups.length > 0) reached.push(ANY_GROUP_SUBJECT);
      first = this.#firstRoles(user, groups);
    } else {
      const group = this.#groupIn(subject);
      first = group ? [...this.#rolesOfGroup.get(group.id)] : [this.roles.named(name)?.id ?? ""];
    }
    for (const role of this.#walk(first, (role) => holdsIn(role, scope, options))) reached.push(role.subject);
    return reached;
  }

  /** A user's enabled groups, and the roles they hold in at least one scope. */
  holdingsOf(userId: string): Holdings {
    const user = this.users.get(userId);
    if (!user || user.disabled) return { groups: [], roles: [] };
    const groups = this.#groupsOf(user);
    const first = this.#firstRoles(user, groups);
    const linked = [...this.#walk(first, ({ enabled }) => enabled)];
    const scopes = new Set(linked.flatMap((role) => role.scopes));
    if (scopes.size === 0) return { groups, roles: linked };
    const held = ["", ...scopes].flatMap((scope) => [...this.#walk(first, (role) => holdsIn(role, scope, undefined))]);
    return { groups, roles: [...new Set(held)] };
  }

  /** Whether the role lists the user themselves, in force or not. */
  roleNames(roleId: string, userId: string): boolean {
    return this.#rolesOfUser.has(userId, roleId);
  }

  /** Casdoor's name for a group in rules and requests. */
  groupSubject({ name }: PolicyGroup): string {
    return `${GROUP_PREFIX}${this.orgName}/${name}`;
  }

  /** Whether the subject is refused whatever a matcher would say. */
  bars(subject: unknown): boolean {
    if (typeof subject !== "string") return false;
    if (subject.startsWith(GROUP_PREFIX)) return this.#groupIn(subject)?.enabled !== true;
    return subject.startsWith(ROLE_PREFIX) || this.users.named(this.#nameOf(subject))?.disabled === true;
  }

  *apply({ orgName, users, groups, roles }: PolicyDelta): Work {
    if (orgName !== undefined) this.orgName = orgName;
    for (const id of users?.removed ?? []) {
      this.users.remove(id);
      this.#rolesOfUser.clear(id);
    }
    for (const user of users?.put ?? []) yield this.users.put(user);
    for (const id of groups?.removed ?? []) {
      this.groups.remove(id);
      this.#rolesOfGroup.clear(id);
    }
    for (const group of groups?.put ?? []) yield this.groups.put(group);
    for (const id of roles?.removed ?? []) {
      yield* this.#link(id, "remove");
      this.roles.remove(id);
      this.#rolesOfRole.clear(id);
    }
    for (const role of roles?.put ?? []) {
      yield* this.#link(role.id, "remove");
      this.roles.put({ ...role, subject: ROLE_PREFIX + role.name });
      yield* this.#link(role.id, "add");
    }
  }

  *#link(roleId: string, action: "add" | "remove"): Work {
    const role = this.roles.get(roleId);
    for (const id of role?.userIds ?? []) yield this.#rolesOfUser[action](id, roleId);
    for (const id of role?.groupIds ?? []) yield this.#rolesOfGroup[action](id, roleId);
    for (const id of role?.roleIds ?? []) yield this.#rolesOfRole[action](id, roleId);
  }

  #groupsOf({ groupIds }: PolicyUser): PolicyGroup[] {
    return groupIds.map((id) => this.groups.get(id)).filter((group): group is PolicyGroup => group?.enabled === true);
  }

  #groupIn(subject: string): PolicyGroup | undefined {
    if (!subject.startsWith(GROUP_PREFIX)) return undefined;
    return this.groups.named(this.#nameOf(subject.slice(GROUP_PREFIX.length)));
  }

  /** The roles that name the user or one of these groups. A group does not count as a link. */
  #firstRoles(user: PolicyUser, groups: PolicyGroup[]): string[] {
    const ids = [...this.#rolesOfUser.get(user.id)];
    for (const group of groups) for (const id of this.#rolesOfGroup.get(group.id)) ids.push(id);
    return ids;
  }

  #walk(first: string[], holds: (role: Role) => boolean): Set<Role> {
    const held = new Set<Role>();
    let level = first;
    for (let links = 0; links < limits.roleLinks && level.length > 0; links++) {
      const next: string[] = [];
      for (const id of level) {
        const role = this.roles.get(id);
        if (!role || held.has(role) || !holds(role)) continue;
        held.add(role);
        for (const above of this.#rolesOfRole.get(id)) next.push(above);
      }
      level = next;
    }
    return held;
  }

  /** The name in `org/name`, or "", which nobody has, when the subject is not of this organization. */
  #nameOf(subject: string): string {
    const { length } = this.orgName;
    return subject[length] === "/" && subject.startsWith(this.orgName) ? subject.slice(length + 1) : "";
  }
}

function holdsIn({ enabled, scopes }: Role, scope: string, options: WalkOptions | undefined): boolean {
  if (!enabled) return false;
  if (scopes.length === 0 || scopes.includes(scope)) return true;
  return options?.domainPatterns === true && scopes.some((pattern) => keyMatch(scope, pattern));
}
