import { ArrowUpRight, SearchX, Waypoints, X } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { GraphView } from "@/components/console/pictures/graph-view";
import { buttonClass, ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { ListToolbar, QueryLink } from "@/components/ui/list-controls";
import { getRoleGraph } from "@/lib/pictures/role-graph";
import { graphQuery } from "@/lib/pictures/schemas";

export const metadata: Metadata = { title: "Role graph" };

export default async function GraphPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = graphQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const graph = await forPage(getRoleGraph(ctx, actor, org.id, query));
  const { focus, columns } = graph;
  const omitted = columns.reduce((sum, column) => sum + column.omitted, 0);
  return (
    <div className="flex flex-col gap-3">
      <ListToolbar q={query.q} search="Find a group, role or permission" filters={[]} />
      <div className="card overflow-hidden">
        {columns.length > 0 ? (
          <>
            <div className="flex min-h-13 flex-wrap items-center gap-2 border-b px-5 py-2">
              <p className="min-w-0 flex-1 basis-56 wrap-anywhere text-muted">
                {focus ? (
                  <>
                    Paths through the {focus.kind} <strong className="font-medium text-foreground">{focus.name}</strong>
                  </>
                ) : (
                  "Access flows from left to right. Choose anything to see only the paths through it."
                )}
              </p>
              {focus && (
                <>
                  <ButtonLink size="sm" href={`/admin/${focus.kind}s/${encodeURIComponent(focus.id)}`}>
                    <ArrowUpRight /> Open {focus.kind}
                  </ButtonLink>
                  <QueryLink set={{ focus: "" }} className={buttonClass({ size: "sm", variant: "ghost" })}>
                    <X /> Show everything
                  </QueryLink>
                </>
              )}
            </div>
            <GraphView key={`${focus?.key} ${query.q}`} graph={graph} />
          </>
        ) : query.q ? (
          <EmptyState icon={<SearchX />} title="No matches" description="No group, role or permission has that name." />
        ) : (
          <EmptyState
            icon={<Waypoints />}
            title="Nothing to draw yet"
            description="The graph shows how groups and roles lead to permissions."
            action={<ButtonLink href="/admin/roles">Go to roles</ButtonLink>}
          />
        )}
      </div>
      {omitted > 0 && (
        <p className="text-muted">
          {omitted.toLocaleString("en")} more are not drawn, nor are their links. Search to narrow the graph
          {!query.size && (
            <>
              , or{" "}
              <QueryLink set={{ size: "large" }} scroll={false} className="link">
                draw more
              </QueryLink>
            </>
          )}
          .
        </p>
      )}
    </div>
  );
}
