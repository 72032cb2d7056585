import { limits, RoleGraph, type WalkOptions } from "@/lib/engine";
import { keyMatch } from "@/lib/engine/functions/built-ins";
import type { PolicyDelta, PolicyRole, PolicyUser } from "./delta";
import { Multimap } from "./multimap";
import { NamedObjects } from "./named-objects";

/** Starts a role's subject in rules. No name holds a colon, so a role is never taken for a user of its name. */
export const ROLE_PREFIX = "role:";

export type Work = Generator<void, void>;

type Role = PolicyRole & { subject: string };

/**
 * An organization's users and roles, which the engine asks as its `g`. Links are kept by id and turned into names
 * during the walk, so renaming, disabling or scoping touches one object. Of a `RoleGraph`, only `reach` and `rolesOf` apply.
 */
export class Directory extends RoleGraph {
  orgName = "";
  /** Everyone who is named by a role or permission, is disabled, or has a role's name. Others make no difference. */
  readonly users = new NamedObjects<PolicyUser>();
  readonly roles = new NamedObjects<Role>();
  readonly #rolesOfUser = new Multimap();
  readonly #rolesOfRole = new Multimap();

  /** The subject itself, then the roles it holds in the scope, nearest first. */
  override reach(subject: string, scope = "", options?: WalkOptions): string[] {
    const name = this.#nameOf(subject);
    const user = this.users.named(name);
    if (user?.disabled || subject.startsWith(ROLE_PREFIX)) return [];

    const reached = [subject];
    const seen = new Set<string>();
    let level = user ? [...this.#rolesOfUser.get(user.id)] : [this.roles.named(name)?.id ?? ""];
    for (let links = 0; links < limits.roleLinks && level.length > 0; links++) {
      const next: string[] = [];
      for (const id of level) {
        const role = this.roles.get(id);
        if (!role || seen.has(id) || !holdsIn(role, scope, options)) continue;
        seen.add(id);
        reached.push(role.subject);
        for (const above of this.#rolesOfRole.get(id)) next.push(above);
      }
      level = next;
    }
    return reached;
  }

  /** Whether the subject is refused whatever a matcher would say. */
  bars(subject: unknown): boolean {
    if (typeof subject !== "string") return false;
    return subject.startsWith(ROLE_PREFIX) || this.users.named(this.#nameOf(subject))?.disabled === true;
  }

  *apply({ orgName, users, roles }: PolicyDelta): Work {
    if (orgName !== undefined) this.orgName = orgName;
    for (const id of users?.removed ?? []) {
      this.users.remove(id);
      this.#rolesOfUser.clear(id);
    }
    for (const user of users?.put ?? []) yield this.users.put(user);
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
    for (const id of role?.roleIds ?? []) yield this.#rolesOfRole[action](id, roleId);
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
