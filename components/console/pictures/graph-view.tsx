"use client";

import clsx from "clsx";
import { Ban, FolderTree, KeyRound, Shield } from "lucide-react";
import { useMemo, useState } from "react";
import { QueryLink } from "@/components/ui/list-controls";
import type { Graph, GraphNode } from "@/lib/pictures/schemas";
import { layOut, NODE_HEIGHT } from "./graph-layout";

const kinds = {
  group: { Icon: FolderTree, heading: "Groups" },
  role: { Icon: Shield, heading: "Roles" },
  permission: { Icon: KeyRound, heading: "Permissions" },
};

/** Pointing at a node, or tabbing to it, lights the paths through it. Choosing it leaves only those. */
export function GraphView({ graph }: { graph: Graph }) {
  const layout = useMemo(() => layOut(graph), [graph]);
  const [pointed, setPointed] = useState<string>();
  const leading = follow(graph, pointed, "to", "from");
  const following = follow(graph, pointed, "from", "to");
  const nodes = new Map(layout.boxes.map(({ node }) => [node.key, node]));
  const isLit = ({ from, to }: Graph["links"][number]) => following.has(from) || leading.has(to);
  const leadsTo = graph.links.flatMap(({ from, to }) => (from === pointed ? (nodes.get(to)?.name ?? []) : []));

  return (
    <div role="group" aria-label="Role graph" className="max-h-[75vh] overflow-auto px-5 pb-5">
      <div className="mx-auto" style={{ width: layout.width }}>
        <div className="sticky top-0 z-10 h-10 bg-surface text-xs text-muted">
          {graph.columns.map(({ kind, nodes: { length }, omitted }, index) => (
            <p key={index} className="absolute top-3.5 whitespace-nowrap" style={{ left: layout.columns[index]?.x }}>
              {graph.columns[index - 1]?.kind === kind ? "Also hold" : kinds[kind].heading}
              {omitted > 0 && ` (${length} of ${(length + omitted).toLocaleString("en")})`}
            </p>
          ))}
        </div>
        <div className="relative mt-1" style={{ height: layout.height }}>
          <svg
            aria-hidden
            width={layout.width}
            height={layout.height}
            className="absolute overflow-visible"
            fill="none"
          >
            {layout.curves
              .toSorted((a, b) => Number(isLit(a)) - Number(isLit(b)))
              .map((curve) => {
                const [from, to] = [nodes.get(curve.from), nodes.get(curve.to)];
                const ink = isLit(curve) ? "stroke-foreground" : "stroke-border-strong";
                return (
                  <path
                    key={`${curve.from} ${curve.to}`}
                    d={curve.path}
                    strokeWidth={1.5}
                    strokeDasharray={from?.off || to?.off ? "3 4" : undefined}
                    className={to?.denies && (isLit(curve) || !pointed) ? "stroke-danger" : ink}
                  />
                );
              })}
          </svg>
          {layout.boxes.map(({ node, x, y, width }) => {
            const focused = node.key === graph.focus?.key;
            return (
              <QueryLink
                key={node.key}
                set={{ focus: focused ? "" : node.key, q: "" }}
                scroll={false}
                title={`${node.name}\n${node.detail}`.trim()}
                aria-current={focused || undefined}
                aria-description={
                  node.key === pointed && leadsTo.length > 0 ? `Leads to ${leadsTo.join(", ")}` : undefined
                }
                onPointerEnter={() => setPointed(node.key)}
                onPointerLeave={() => setPointed(undefined)}
                onFocus={() => setPointed(node.key)}
                onBlur={() => setPointed(undefined)}
                style={{ left: x, top: y, width, height: NODE_HEIGHT }}
                className={clsx(
                  "absolute flex scroll-mt-12 items-center gap-2 rounded-lg border bg-background px-2.5",
                  focused || leading.has(node.key) || following.has(node.key)
                    ? "border-foreground"
                    : "border-border-strong",
                  focused && "ring-1 ring-foreground",
                  node.off && "border-dashed text-muted",
                )}
              >
                <NodeLabel node={node} />
              </QueryLink>
            );
          })}
        </div>
      </div>
    </div>
  );
}

function NodeLabel({ node: { kind, name, detail, denies, off } }: { node: GraphNode }) {
  const Icon = denies ? Ban : kinds[kind].Icon;
  const state = off && (kind === "permission" ? "Not in force" : "Disabled");
  return (
    <>
      <Icon className={denies ? "text-danger" : "text-muted"} />
      <span className="min-w-0">
        <span className="sr-only">{kind} </span>
        <span className="block truncate text-[13px] leading-4 font-medium">{name}</span>
        <span className="block truncate text-xs leading-4 text-muted">
          {[state, denies && "Denies", detail].filter(Boolean).join(" · ")}
        </span>
      </span>
    </>
  );
}

function follow({ links }: Graph, start: string | undefined, near: "from" | "to", far: "from" | "to"): Set<string> {
  const reached = new Set(start ? [start] : []);
  for (const key of reached) for (const link of links) if (link[near] === key) reached.add(link[far]);
  return reached;
}
