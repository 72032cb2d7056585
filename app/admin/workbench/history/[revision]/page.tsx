import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { DifferenceList } from "@/components/console/history/difference-list";
import { authorOf, HISTORY_PATH } from "@/components/console/history/timeline";
import { ButtonLink } from "@/components/ui/button";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { getRevision } from "@/lib/history/read-history";
import { revisionIn, type RevisionPageProps } from "./params";

export const metadata: Metadata = { title: "Revision" };

export default async function RevisionPage(props: RevisionPageProps) {
  const { ctx, actor, org } = await inConsole();
  const entry = await forPage(getRevision(ctx, actor, org.id, await revisionIn(props)));
  const { revision, summary, at, difference } = entry;
  return (
    <Section
      title={`Revision ${revision}`}
      description={
        <span className="wrap-anywhere">
          {authorOf(entry)} {summary} · <Time value={at} format="exact" />
        </span>
      }
      actions={
        <>
          <ButtonLink href={HISTORY_PATH}>All revisions</ButtonLink>
          {can(ctx, actor, org.id, "revision", "update") && (
            <ButtonLink variant="primary" href={`${HISTORY_PATH}/${revision}/restore`} prefetch={false}>
              Restore
            </ButtonLink>
          )}
        </>
      }
    >
      {difference.objects.length > 0 ? (
        <DifferenceList difference={difference} />
      ) : (
        <p className="text-muted">It changed no group, role, permission, model or rule that is edited here.</p>
      )}
    </Section>
  );
}
