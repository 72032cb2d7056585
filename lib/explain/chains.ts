import type { WalkOptions } from "@/lib/engine";
import {
  ANY_GROUP,
  type PolicyGroup,
  type PolicyPermission,
  type PolicyRole,
  type PolicyUser,
} from "@/lib/policies/delta";
import { ROLE_PREFIX } from "@/lib/policies/directory";
import type { Policy } from "@/lib/policies/policy";
import type { Step } from "./schemas";
import { listed, stepName } from "./wording";

type Link = { kind: "group"; object: PolicyGroup } | { kind: "role"; object: PolicyRole };

/** The chains of groups and roles that lead from one subject, in one scope, to a permission. */
export class Chains {
  readonly user: PolicyUser | undefined;
  readonly #policy: Policy;
  readonly #scope: string;
  /** What the engine says the subject holds. Only these links count in a path. */
  readonly #held: Set<string>;
  readonly #groupIds: string[];
  readonly #ownRoleId: string | undefined;
  /** A group or role that is asked about begins its own chains. */
  readonly #start: Step[];

  constructor(policy: Policy, subject: string, scope: string, options?: WalkOptions) {
    const { directory } = policy;
    const after = (prefix: string): string => (subject.startsWith(prefix) ? subject.slice(prefix.length) : "");
    const name = after(`${directory.orgName}/`);
    const group = directory.groups.named(after(`group:${directory.orgName}/`));
    this.user = directory.users.named(name);
    this.#policy = policy;
    this.#scope = scope;
    this.#held = new Set(directory.reach(subject, scope, options));
    this.#groupIds = this.user?.groupIds ?? (group ? [group.id] : []);
    this.#ownRoleId = this.user ? undefined : directory.roles.named(name)?.id;
    if (group || this.#ownRoleId) this.#start = [];
    else this.#start = [name ? { kind: "user", name, id: this.user?.id } : { kind: "name", name: subject }];
  }

  /** How the subject comes by the permission. It is the subject alone when it is named, or when a pattern matched. */
  pathTo(permission: PolicyPermission): Step[] {
    if (this.user && this.#policy.permissionNames(permission.id, this.user.id)) return this.#start;
    return this.#steps(this.#search(permission, (link) => this.#holds(link)) ?? []);
  }

  /** A chain that would lead to the permission if all its links were in force, and what is wrong with it. */
  blockedPathTo(permission: PolicyPermission): { via: Step[]; problem: string } | undefined {
    const chain = this.#search(permission, () => true);
    const link = chain?.find((each) => !this.#holds(each));
    return chain && link && { via: this.#steps(chain), problem: `${stepName(stepOf(link))} ${this.#problem(link)}` };
  }

  #problem({ kind, object }: Link): string {
    if (!object.enabled) return "is disabled";
    if (kind === "role" && object.scopes.length > 0 && !object.scopes.includes(this.#scope)) {
      return `holds only in ${listed(object.scopes)}`;
    }
    return "is too many roles away";
  }

  #holds({ kind, object }: Link): boolean {
    return this.#held.has(kind === "role" ? ROLE_PREFIX + object.name : this.#policy.directory.groupSubject(object));
  }

  #steps(chain: Link[]): Step[] {
    return [...this.#start, ...chain.map(stepOf)];
  }

  /** Breadth first from the permission's roles down to the subject. */
  #search(permission: PolicyPermission, passable: (link: Link) => boolean): Link[] | undefined {
    const { directory } = this.#policy;
    const { groups, roles } = directory;
    const groupAmong = (ids: string[]): Link | undefined =>
      this.#groupIds
        .filter((id) => ids.includes(id) || (this.user && ids.includes(ANY_GROUP)))
        .flatMap((id) => groups.get(id) ?? [])
        .map((object): Link => ({ kind: "group", object }))
        .find(passable);

    const named = groupAmong(permission.groupIds);
    if (named) return [named];
    const queue = new Map<string, Link[]>(permission.roleIds.map((id) => [id, []]));
    for (const [id, above] of queue) {
      const role = roles.get(id);
      if (!role || !passable({ kind: "role", object: role })) continue;
      const chain: Link[] = [{ kind: "role", object: role }, ...above];
      if (id === this.#ownRoleId || (this.user && directory.roleNames(id, this.user.id))) return chain;
      const group = groupAmong(role.groupIds);
      if (group) return [group, ...chain];
      for (const below of role.roleIds) if (!queue.has(below)) queue.set(below, chain);
    }
    return undefined;
  }
}

function stepOf({ kind, object: { id, name } }: Link): Step {
  return { kind, id, name };
}
