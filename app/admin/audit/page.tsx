import { ScrollText } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { DataTable } from "@/components/ui/data-table";
import type { Filter } from "@/components/ui/list-controls";
import { PageHeader } from "@/components/ui/page-header";
import { listAudit } from "@/lib/audit/read-audit";
import { auditQuery } from "@/lib/audit/schemas";
import { events } from "@/lib/changes/events";
import { auditColumns } from "./columns";

export const metadata: Metadata = { title: "Audit log" };

const eventChoices = Object.keys(events)
  .toSorted()
  .map((name) => ({ value: name, label: name }));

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
        columns={auditColumns}
        filters={filters}
        rowHref={({ id }) => `/admin/audit/${id}`}
        empty={{ icon: <ScrollText />, title: "No events yet", description: "Sign-ins and changes will show here." }}
      />
    </>
  );
}
