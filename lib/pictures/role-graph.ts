import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { ANY_GROUP } from "@/lib/policies/delta";
import { Multimap } from "@/lib/policies/multimap";
import type { Policy } from "@/lib/policies/policy";
import { byName, drawFromPolicy, everyOf, inForce, mapInSteps, type Drawing } from "./read-policy";
import type { Graph, GraphColumn, GraphNode, GraphQuery } from "./schemas";

const PER_COLUMN = { usual: 20, large: 300 };

export function getRoleGraph(ctx: Context, actor: Actor, orgId: string, query: GraphQuery): Promise<Graph> {
  return drawFromPolicy(ctx, actor, orgId, (policy, now) => roleGraph(policy, query, now));
}

/** With a focus or a search, only what leads to it and what follows from it. A search outranks a focus. */
function* roleGraph(policy: Policy, { q, focus: focusKey, size }: GraphQuery, now: number): Drawing<Graph> {
  const all = yield* nodesOf(policy, now);
  const { before, after } = yield* linksOf(policy);
  const focus = q ? undefined : all.find(({ key }) => key === focusKey);
  const sought = q.toLowerCase();
  const matches = focus ? [focus] : all.filter(({ name }) => name.toLowerCase().includes(sought));
  const starts = new Set(matches.map(({ key }) => key));
  const [leading, following] = [yield* reachable(starts, before), yield* reachable(starts, after)];
  const nodes = all.filter(({ key }) => leading.has(key) || following.has(key));

  const ofKind = (kind: GraphNode["kind"]): GraphNode[] => nodes.filter((node) => node.kind === kind).sort(byName);
  const columns: GraphColumn[] = [];
  const drawn = new Set<string>();
  // Where a column is cut short it keeps what was asked for, then what continues a drawn path, then what leads on.
  const rank = ({ key }: GraphNode): number =>
    Number(starts.has(key)) * 4 +
    Number([...before.get(key)].some((from) => drawn.has(from))) * 2 +
    Number([...after.get(key)].length > 0);
  const roleColumns = yield* layers(ofKind("role"), after);
  for (const column of [ofKind("group"), ...roleColumns, ofKind("permission")]) {
    const ranked = yield* mapInSteps(column, (node) => ({ node, rank: rank(node) }));
    const kept = ranked
      .sort((a, b) => b.rank - a.rank)
      .slice(0, PER_COLUMN[size ?? "usual"])
      .map(({ node }) => node)
      .sort(byName);
    if (kept[0]) columns.push({ kind: kept[0].kind, nodes: kept, omitted: column.length - kept.length });
    for (const { key } of kept) drawn.add(key);
  }
  const links = [...drawn].flatMap((from) =>
    [...after.get(from)].filter((to) => drawn.has(to)).map((to) => ({ from, to })),
  );
  return { columns, links, focus };
}

function* nodesOf({ directory, permissions }: Policy, now: number): Drawing<GraphNode[]> {
  const node = (kind: GraphNode["kind"], { id, name }: { id: string; name: string }, detail: string, on: boolean) => ({
    key: `${kind}:${id}`,
    kind,
    id,
    name,
    detail,
    off: !on,
  });
  return [
    ...(yield* mapInSteps(everyOf(directory.groups), (group) => node("group", group, "", group.enabled))),
    ...(yield* mapInSteps(everyOf(directory.roles), (role) => {
      const { length } = role.userIds;
      const members = length > 0 ? `${length} ${length === 1 ? "user" : "users"}` : "";
      const scopes = role.scopes.length > 0 ? `in ${few(role.scopes)}` : "";
      return node("role", role, `${members} ${scopes}`.trim(), role.enabled);
    })),
    ...(yield* mapInSteps(everyOf(permissions), (permission) => {
      const detail = `${few(permission.actions)} · ${few(permission.resources)}`;
      const denies = permission.effect === "deny";
      return { ...node("permission", permission, detail, inForce(permission, now)), denies };
    })),
  ];
}

function few(values: string[]): string {
  return values.slice(0, 3).join(", ") + (values.length > 3 ? ` +${values.length - 3}` : "");
}

function* linksOf({ directory, permissions }: Policy): Drawing<{ before: Multimap; after: Multimap }> {
  const [before, after] = [new Multimap(), new Multimap()];
  function linkTo(to: string, { groupIds, roleIds }: { groupIds: string[]; roleIds: string[] }): void {
    const groups = groupIds.includes(ANY_GROUP) ? [...directory.groups.ids()] : groupIds;
    for (const from of [...groups.map((id) => `group:${id}`), ...roleIds.map((id) => `role:${id}`)]) {
      before.add(to, from);
      after.add(from, to);
    }
  }
  for (const role of everyOf(directory.roles)) {
    linkTo(`role:${role.id}`, role);
    yield;
  }
  for (const permission of everyOf(permissions)) {
    linkTo(`permission:${permission.id}`, permission);
    yield;
  }
  return { before, after };
}

function* reachable(starts: Set<string>, links: Multimap): Drawing<Set<string>> {
  const reached = new Set(starts);
  for (const key of reached) {
    for (const next of links.get(key)) reached.add(next);
    yield;
  }
  return reached;
}

/** Puts each role after those that lead to it. A cycle is entered at its first role. */
function* layers(roles: GraphNode[], after: Multimap): Drawing<GraphNode[][]> {
  const waitsFor = new Map(roles.map(({ key }) => [key, 0]));
  for (const { key } of roles) {
    for (const next of after.get(key)) {
      const count = waitsFor.get(next);
      if (count !== undefined) waitsFor.set(next, count + 1);
    }
    yield;
  }
  const depths = new Map<string, number>();
  function* place(starts: string[]): Drawing<void> {
    const ready = new Set(starts);
    for (const key of ready) {
      waitsFor.delete(key);
      for (const next of after.get(key)) {
        const count = waitsFor.get(next);
        if (count === undefined) continue;
        depths.set(next, Math.max(depths.get(next) ?? 0, (depths.get(key) ?? 0) + 1));
        waitsFor.set(next, count - 1);
        if (count === 1) ready.add(next);
      }
      yield;
    }
  }
  yield* place([...waitsFor].filter(([, count]) => count === 0).map(([key]) => key));
  for (const key of waitsFor.keys()) yield* place([key]);

  const columns: GraphNode[][] = [];
  for (const role of roles) (columns[depths.get(role.key) ?? 0] ??= []).push(role);
  return columns;
}
