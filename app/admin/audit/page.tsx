import { ScrollText } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { AuditSentence } from "@/components/console/audit-entry";
import { Badge } from "@/components/ui/badge";
import { type Column, DataTable } from "@/components/ui/data-table";
import type { Filter } from "@/components/ui/list-controls";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { type AuditEntry, listAudit } from "@/lib/audit/read-audit";
import { auditQuery } from "@/lib/audit/schemas";
import { events } from "@/lib/changes/events";

export const metadata: Metadata = { title: "Audit log" };

const eventChoices = Object.keys(events)
  .toSorted()
  .map((name) => ({ value: name, label: name }));

const columns: Column<AuditEntry>[] = [
  { header: "Activity", sort: "actor", cell: (entry) => <AuditSentence entry={entry} /> },
  { header: "Event", sort: "event", hideBelow: "md", cell: ({ event }) => <Badge mono>{event}</Badge> },
  {
    header: "From",
    sort: "ip",
    hideBelow: "md",
    cell: ({ ip }) => <span className="text-[13px] text-muted tabular-nums">{ip ?? "—"}</span>,
  },
  {
    header: "When",
    sort: "at",
    align: "right",
    cell: ({ at }) => <Time value={at} />,
  },
];

export default async function AuditPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = auditQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listAudit(ctx, actor, org.id, query));

  const filters: Filter[] = [
    { name: "event", label: "Event", all: "All events", value: query.event, options: eventChoices },
  ];
  if (query.object) {
    const options = [{ value: query.object, label: `About ${page.rows[0]?.what ?? "one object"}` }];
    filters.push({ name: "object", label: "Object", all: "About anything", value: query.object, options });
  }

  return (
    <>
      <PageHeader title="Audit log" description="Every sign-in and change: who, when and from where." />
      <DataTable
        label="Events"
        search="Search by name, event or address"
        page={page}
        query={query.sort ? query : { ...query, sort: "at", order: query.order ?? "desc" }}
        columns={columns}
        filters={filters}
        rowHref={({ id }) => `/admin/audit/${id}`}
        empty={{ icon: <ScrollText />, title: "No events yet", description: "Sign-ins and changes will show here." }}
      />
    </>
  );
}
