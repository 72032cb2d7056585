import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { AuditSentence } from "@/components/console/audit-entry";
import { NextSteps } from "@/components/console/next-steps";
import { Stat } from "@/components/console/stat";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { Row, Rows, Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { type AuditEntry, listAudit } from "@/lib/audit/read-audit";
import { countObjects } from "@/lib/overview/count-objects";
import { Charts } from "./charts";
import { navigation } from "./navigation";
import { nextSteps } from "./next-steps";

export const metadata: Metadata = { title: "Overview" };

export default async function OverviewPage() {
  const { ctx, actor, org } = await inConsole();
  const [counts, recent] = await Promise.all([
    forPage(countObjects(ctx, actor, org.id)),
    can(ctx, actor, org.id, "audit", "read") && listAudit(ctx, actor, org.id, { q: "", page: 1, pageSize: 8 }),
  ]);
  const steps = nextSteps(org.name, counts).filter(({ resource }) => can(ctx, actor, org.id, resource, "create"));

  return (
    <>
      <PageHeader title="Overview" description={`People, access and activity in ${org.displayName || org.name}`} />
      <div className="grid grid-cols-2 gap-3 md:auto-cols-fr md:grid-flow-col md:grid-cols-none">
        {Object.entries(counts).map(([kind, value]) => {
          const page = navigation.find(({ resource }) => resource === kind);
          return page && <Stat key={kind} label={page.label} href={page.href} icon={<page.icon />} value={value} />;
        })}
      </div>
      <NextSteps steps={steps} />
      {recent && <Charts />}
      {recent && <RecentActivity entries={recent.rows} />}
    </>
  );
}

function RecentActivity({ entries }: { entries: AuditEntry[] }) {
  return (
    <Section
      flush
      title="Recent activity"
      actions={
        <ButtonLink href="/admin/audit" size="sm">
          View all
        </ButtonLink>
      }
    >
      {entries.length === 0 && <EmptyState title="Nothing yet" description="Sign-ins and changes will show here." />}
      <Rows>
        {entries.map((entry) => (
          <Row
            key={entry.id}
            actions={
              <span className="text-[13px] text-muted">
                <Time value={entry.at} />
              </span>
            }
          >
            <Link href={`/admin/audit/${entry.id}`} prefetch={false} className="block rounded-xs hover:opacity-80">
              <AuditSentence entry={entry} />
            </Link>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
