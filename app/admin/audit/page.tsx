import { Download, ScrollText } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { searchUsersAction } from "@/app/admin/users/actions";
import { JobProgress } from "@/components/console/job-progress";
import { buttonClass } from "@/components/ui/button";
import { DataTable } from "@/components/ui/data-table";
import { Form, SubmitButton } from "@/components/ui/form";
import { QueryLink } from "@/components/ui/list-controls";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import { listAudit } from "@/lib/audit/read-audit";
import { auditFilter, auditQuery } from "@/lib/audit/schemas";
import { exportAuditAction } from "./actions";
import { auditColumns } from "./columns";
import { FilterDialog } from "./filter-dialog";
import { auditFilters, personName } from "./filters";

export const metadata: Metadata = { title: "Audit log" };

export default async function AuditPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = auditQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listAudit(ctx, actor, org.id, query));
  const person = query.person ? { id: query.person, label: personName(query.person, page.rows) } : undefined;

  return (
    <>
      <PageHeader
        title="Audit log"
        description="Every sign-in and change: who, when and from where."
        actions={
          <>
            <FilterDialog
              searchUsers={searchUsersAction.bind(null, org.id)}
              person={person}
              from={query.from}
              to={query.to}
            />
            {page.total > 0 && (
              <Form action={exportAuditAction} hidden={{ ...auditFilter.parse(query), orgId: org.id }}>
                <SubmitButton variant="secondary">
                  <Download /> Export CSV
                </SubmitButton>
              </Form>
            )}
          </>
        }
      />
      {query.export && (
        <Section
          title="Export"
          actions={
            <QueryLink set={{ export: "" }} className={buttonClass({ size: "sm" })}>
              Dismiss
            </QueryLink>
          }
        >
          <JobProgress id={query.export} />
        </Section>
      )}
      <DataTable
        label="Events"
        search="Search by name, event or address"
        page={page}
        query={query.sort ? query : { ...query, sort: "at", order: query.order ?? "desc" }}
        columns={auditColumns}
        filters={auditFilters(query, page.rows)}
        rowHref={({ id }) => `/admin/audit/${id}`}
        empty={{ icon: <ScrollText />, title: "No events yet", description: "Sign-ins and changes will show here." }}
      />
    </>
  );
}
