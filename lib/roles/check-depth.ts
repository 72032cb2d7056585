import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { roleInclusions, roles, type Role } from "@/db/schema";
import { limits } from "@/lib/engine/limits";
import { Refusal } from "@/lib/refusal";

type Graph = Map<string, string[]>;

function graphOf(edges: { from: string; to: string }[]): Graph {
  const graph: Graph = new Map();
  for (const { from, to } of edges) if (!graph.get(from)?.push(to)) graph.set(from, [to]);
  return graph;
}

/** The roles that `start` leads to, itself included, each with the number of roles on the shortest way there. */
function walk(graph: Graph, start: string): Map<string, number> {
  const depths = new Map([[start, 1]]);
  // Iterating a Map visits the entries added meanwhile, so this is breadth first.
  for (const [id, depth] of depths) {
    for (const next of graph.get(id) ?? []) if (!depths.has(next)) depths.set(next, depth + 1);
  }
  return depths;
}

/** Decisions stop following role links at a fixed depth, where a longer chain would silently lose grants and denies. */
export async function checkDepth(tx: Database, role: Role): Promise<void> {
  const edges = await tx
    .select({ from: roleInclusions.roleId, to: roleInclusions.includedRoleId })
    .from(roleInclusions)
    .innerJoin(roles, eq(roles.id, roleInclusions.roleId))
    .where(eq(roles.orgId, role.orgId));
  const included = graphOf(edges);
  const including = graphOf(edges.map(({ from, to }) => ({ from: to, to: from })));
  for (const top of walk(including, role.id).keys()) {
    if ([...walk(included, top).values()].some((depth) => depth > limits.roleLinks)) {
      throw new Refusal("role.too_deep", { field: "includedRoleIds" });
    }
  }
}
