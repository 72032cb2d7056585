import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { DifferenceList } from "@/components/console/history/difference-list";
import { authorOf, HISTORY_PATH } from "@/components/console/history/timeline";
import { PreviewPanel } from "@/components/console/previews/preview-panel";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { Form, FormActions, SubmitButton } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { getRevision, planRestore } from "@/lib/history/read-history";
import { previewRestoreAction, restoreRevisionAction } from "../../actions";
import { revisionIn, type RevisionPageProps } from "../params";

export const metadata: Metadata = { title: "Restore a revision" };

export default async function RestorePage(props: RevisionPageProps) {
  const revision = await revisionIn(props);
  const { ctx, actor, org } = await inConsole();
  const entry = await forPage(getRevision(ctx, actor, org.id, revision));
  const { head, difference, deletedUsers, applications } = await forPage(planRestore(ctx, actor, org.id, revision));
  const differs = difference.objects.length > 0;

  return (
    <>
      <Section
        title={`Restore revision ${revision}`}
        description={
          <span className="wrap-anywhere">
            Puts the policy back as it was just after {authorOf(entry)} {entry.summary}, <Time value={entry.at} />. This
            makes a new revision, so it can be undone.
          </span>
        }
        actions={!differs && <ButtonLink href={HISTORY_PATH}>All revisions</ButtonLink>}
      >
        {deletedUsers > 0 && (
          <Alert tone="warning">
            {deletedUsers === 1 ? "1 user has" : `${deletedUsers.toLocaleString("en")} users have`} been deleted since,
            and will not be brought back.
          </Alert>
        )}
        {applications.map(({ id, name, removedGroups, removedRoles }) => (
          <Alert key={id} tone="warning" title={`Some people may no longer be able to sign in to ${name}`}>
            It lets in {new Intl.ListFormat("en").format([...removedGroups, ...removedRoles])}, which this deletes.
            Undoing the restore does not change the application back.
          </Alert>
        ))}
        {differs ? (
          <Form action={restoreRevisionAction} hidden={{ orgId: org.id, revision, head }}>
            <PreviewPanel atOnce preview={previewRestoreAction} />
            <FormActions>
              <ButtonLink href={HISTORY_PATH}>Cancel</ButtonLink>
              <SubmitButton>Restore revision {revision}</SubmitButton>
            </FormActions>
          </Form>
        ) : (
          <Alert>There is nothing to restore: groups, roles, permissions, models and rules are as they were.</Alert>
        )}
      </Section>
      {differs && (
        <Section title="What would change">
          <DifferenceList planned difference={difference} />
        </Section>
      )}
    </>
  );
}
