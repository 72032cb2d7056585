import { History } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Timeline } from "@/components/console/history/timeline";
import { NoMatches } from "@/components/ui/data-table";
import { EmptyState } from "@/components/ui/empty-state";
import { ListToolbar } from "@/components/ui/list-controls";
import { Pagination } from "@/components/ui/pagination";
import { can } from "@/lib/access/authorize";
import { listRevisions } from "@/lib/history/read-history";
import { listQuery } from "@/lib/lists/schemas";

export const metadata: Metadata = { title: "Policy history" };

export default async function HistoryPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const { head, ...page } = await forPage(listRevisions(ctx, actor, org.id, query));
  if (head === 0) {
    return (
      <div className="card">
        <EmptyState
          icon={<History />}
          title="No revisions yet"
          description="Each change to a group, role, permission, model or rule will show here, and can be undone."
        />
      </div>
    );
  }
  return (
    <div className="flex flex-col gap-3">
      <div className="flex">
        <ListToolbar q={query.q} search="Search by author or name" filters={[]} />
      </div>
      {page.rows.length > 0 ? (
        <>
          <Timeline revisions={page.rows} head={head} mayRestore={can(ctx, actor, org.id, "revision", "update")} />
          <Pagination page={page} />
        </>
      ) : (
        <NoMatches q={query.q} parameters={["q"]} />
      )}
    </div>
  );
}
