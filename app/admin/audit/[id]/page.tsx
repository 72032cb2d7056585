import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { FieldChanges } from "@/components/console/field-changes";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Code } from "@/components/ui/code-block";
import { DescriptionList } from "@/components/ui/description-list";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { type AuditEntry, getAuditEntry } from "@/lib/audit/read-audit";

export const metadata: Metadata = { title: "Audit event" };

function Who({ entry: { actorKind, actorId, who } }: { entry: AuditEntry }) {
  if (!actorId) return actorKind === "anonymous" ? "Someone not signed in" : who;
  return (
    <Link className="link" href={`/admin/audit?${new URLSearchParams({ person: actorId })}`}>
      {who}
    </Link>
  );
}

export default async function AuditEntryPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const entry = await forPage(getAuditEntry(ctx, actor, Number((await params).id)));
  const hasFields = Object.keys({ ...entry.before, ...entry.after }).length > 0;

  return (
    <>
      <PageHeader
        title={`Event ${entry.id}`}
        description={`${entry.who} ${entry.phrase} ${entry.what}.`}
        breadcrumb={[{ label: "Audit log", href: "/admin/audit" }]}
        badge={<Badge mono>{entry.event}</Badge>}
        actions={
          <ButtonLink href={`/admin/audit?${new URLSearchParams({ object: entry.objectId })}`}>
            History of this {entry.objectKind}
          </ButtonLink>
        }
      />
      <Section title="Details">
        <DescriptionList
          items={[
            { label: "Who", value: <Who entry={entry} /> },
            { label: "When", value: <Time value={entry.at} format="exact" /> },
            { label: "From", value: entry.ip },
            { label: "Object", value: `${entry.what} (${entry.objectKind})` },
            { label: "Object ID", value: <Code>{entry.objectId}</Code> },
          ]}
        />
      </Section>
      {hasFields && (
        <Section flush title="Fields" description="Secrets are never recorded, and show as ***.">
          <FieldChanges before={entry.before} after={entry.after} />
        </Section>
      )}
    </>
  );
}
