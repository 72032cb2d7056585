import { ScrollText } from "lucide-react";
import type { ComponentProps } from "react";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { type Column, DataTable } from "@/components/ui/data-table";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/access/authorize";
import { type AuditEntry, listAudit } from "@/lib/audit/read-audit";
import { listQuery } from "@/lib/lists/schemas";
import { auditColumns } from "./audit/columns";

export interface HistoryPageProps {
  params: Promise<{ id: string }>;
  searchParams: Promise<unknown>;
}

interface Subject {
  object: { id: string; orgId: string };
}

/** An object's tabs, and History at `href`/history for those who may read the audit log. */
export async function ObjectTabs({ object, href, tabs }: Subject & { href: string } & ComponentProps<typeof Tabs>) {
  const { ctx, actor } = await signedIn();
  const audits = can(ctx, actor, object.orgId, "audit", "read");
  const shown = audits ? [...tabs, { label: "History", href: `${href}/history` }] : tabs;
  return shown.length > 1 && <Tabs tabs={shown} />;
}

const changedFields: Column<AuditEntry> = {
  header: "Changed",
  hideBelow: "lg",
  cell: ({ before, after }) => (
    <span className="font-mono text-xs text-muted">
      {before && after && Object.keys({ ...before, ...after }).join(", ")}
    </span>
  ),
};

/** Everything that has happened to one object. */
export async function History({ object, searchParams }: Subject & Pick<HistoryPageProps, "searchParams">) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor } = await signedIn();
  const page = await forPage(listAudit(ctx, actor, object.orgId, { ...query, object: object.id }));
  return (
    <DataTable
      label="History"
      page={page}
      query={query}
      columns={auditColumns.toSpliced(1, 0, changedFields)}
      rowHref={({ id }) => `/admin/audit/${id}`}
      empty={{ icon: <ScrollText />, title: "No history", description: "The audit log holds no event about it." }}
    />
  );
}
