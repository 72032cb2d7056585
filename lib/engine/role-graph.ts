import { keyMatch } from "./functions/built-ins";
import { limits } from "./limits";

/** Most members have one role, and a Set each would triple the memory. */
type Edges = Map<string, string | Set<string>>;

interface Domain {
  roles: Edges;
  /** The same links backwards. No decision reads them, so they are not kept until someone asks for members. */
  members: Edges | undefined;
}

export interface WalkOptions {
  /** Also follow links whose domain is a pattern, such as `*` or `shops/*`, that matches the one asked for. */
  domainPatterns?: boolean | undefined;
}

/** Past this many names, a Set finds one faster than the list does. */
const FEW = 16;
const DEEPEST = 32;

/** Who holds which role, per domain. Links without a domain are in the domain `""`. Cycles are harmless. */
export class RoleGraph {
  readonly #domains = new Map<string, Domain>();
  readonly #patterns = new Map<string, Domain>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  has(member: string, role: string, domain = ""): boolean {
    return leadsTo(this.#domains.get(domain)?.roles.get(member), role);
  }

  /** False if the link was already there. */
  add(member: string, role: string, domain = ""): boolean {
    let links = this.#domains.get(domain);
    if (!links) {
      links = { roles: new Map(), members: undefined };
      this.#domains.set(domain, links);
      if (domain.includes("*")) this.#patterns.set(domain, links);
    }
    if (!connect(links.roles, member, role)) return false;
    if (links.members) connect(links.members, role, member);
    this.#size++;
    return true;
  }

  /** False if there was no such link. */
  remove(member: string, role: string, domain = ""): boolean {
    const links = this.#domains.get(domain);
    if (!links || !disconnect(links.roles, member, role)) return false;
    if (links.members) disconnect(links.members, role, member);
    if (links.roles.size === 0) {
      this.#domains.delete(domain);
      this.#patterns.delete(domain);
    }
    this.#size--;
    return true;
  }

  *links(): Generator<[member: string, role: string, domain: string]> {
    for (const [domain, { roles }] of this.#domains) {
      for (const member of roles.keys()) for (const role of neighbours(roles, member)) yield [member, role, domain];
    }
  }

  domains(): string[] {
    return [...this.#domains.keys()];
  }

  /** The member itself, then its roles: every name for which `g(member, name)` is true. */
  reach(member: string, domain = "", options?: WalkOptions): string[] {
    return walk(member, this.#edges(toRoles, domain, options));
  }

  /** Roles held directly or through other roles, nearest first. */
  rolesOf(member: string, domain = "", options?: WalkOptions): string[] {
    return this.reach(member, domain, options).slice(1);
  }

  /** Users and roles that hold the role directly or through other roles, nearest first. */
  membersOf(role: string, domain = "", options?: WalkOptions): string[] {
    return walk(role, this.#edges(toMembers, domain, options)).slice(1);
  }

  /** A shortest chain `[member, …, role]`, or nothing if the member does not hold the role. */
  path(member: string, role: string, domain = "", options?: WalkOptions): string[] | undefined {
    const cameFrom = new Map<string, string>();
    if (!walk(member, this.#edges(toRoles, domain, options), cameFrom).includes(role)) return undefined;
    const path = [role];
    for (let name = cameFrom.get(role); name !== undefined; name = cameFrom.get(name)) path.unshift(name);
    return path;
  }

  /** The longest chain of roles above a name. Subject priority lets the deeper name win. */
  depth(name: string, domain = "", options?: WalkOptions): number {
    const edges = this.#edges(toRoles, domain, options);
    let level = [name];
    for (let depth = 0; depth < DEEPEST; depth++) {
      level = [...new Set(level.flatMap((member) => edges.flatMap((roles) => [...neighbours(roles, member)])))];
      if (level.length === 0) return depth;
    }
    // Under a cycle there is no longest chain, but a member still reaches more names than its roles do.
    return DEEPEST + walk(name, edges).length;
  }

  #edges(direction: (links: Domain) => Edges, domain: string, options: WalkOptions | undefined): Edges[] {
    const own = this.#domains.get(domain);
    const edges = own ? [direction(own)] : [];
    if (!options?.domainPatterns) return edges;
    for (const [pattern, links] of this.#patterns) {
      if (links !== own && keyMatch(domain, pattern)) edges.push(direction(links));
    }
    return edges;
  }
}

function toRoles({ roles }: Domain): Edges {
  return roles;
}

function toMembers(links: Domain): Edges {
  if (links.members) return links.members;
  const members: Edges = new Map();
  for (const member of links.roles.keys()) {
    for (const role of neighbours(links.roles, member)) connect(members, role, member);
  }
  return (links.members = members);
}

function neighbours(edges: Edges, name: string): Iterable<string> {
  const next = edges.get(name) ?? [];
  return typeof next === "string" ? [next] : next;
}

function leadsTo(next: string | Set<string> | undefined, to: string): boolean {
  return typeof next === "object" ? next.has(to) : next === to;
}

function connect(edges: Edges, from: string, to: string): boolean {
  const next = edges.get(from);
  if (leadsTo(next, to)) return false;
  if (typeof next === "object") next.add(to);
  else edges.set(from, next === undefined ? to : new Set([next, to]));
  return true;
}

function disconnect(edges: Edges, from: string, to: string): boolean {
  const next = edges.get(from);
  if (!leadsTo(next, to)) return false;
  return typeof next === "object" && next.size > 1 ? next.delete(to) : edges.delete(from);
}

/** Breadth first, visiting each name once. */
function walk(start: string, edgeSets: readonly Edges[], cameFrom?: Map<string, string>): string[] {
  const found = [start];
  let seen: Set<string> | undefined;
  const visit = (name: string, from: string) => {
    if (found.length > FEW) seen ??= new Set(found);
    if (seen ? seen.has(name) : found.includes(name)) return;
    seen?.add(name);
    cameFrom?.set(name, from);
    found.push(name);
  };

  for (let links = 0, done = 0; links < limits.roleLinks && done < found.length; links++) {
    for (const end = found.length; done < end; done++) {
      const from = found[done] ?? "";
      for (const edges of edgeSets) {
        const next = edges.get(from);
        if (typeof next === "string") visit(next, from);
        else if (next) for (const name of next) visit(name, from);
      }
    }
  }
  return found;
}
