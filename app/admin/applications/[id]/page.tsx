import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import { deleteApplicationAction } from "../actions";
import { Credentials } from "./credentials";
import { Settings } from "./settings";
import { type ApplicationPageProps, viewedApplication } from "./viewed-application";

export default async function ApplicationPage(props: ApplicationPageProps) {
  const { ctx, actor, application, editable } = await viewedApplication(props);
  const { id, orgId, name } = application;
  return (
    <>
      <Credentials application={application} editable={editable} url={ctx.config.url} now={ctx.now()} />
      <Settings application={application} editable={editable} />
      {name !== BUILT_IN_APPLICATION && can(ctx, actor, orgId, "application", "delete") && (
        <Section
          tone="danger"
          title="Delete this application"
          description="Its users stay."
          actions={
            <ConfirmDialog
              trigger="Delete"
              title={`Delete ${name}?`}
              description="Its credentials and its sign-in page stop working at once."
              confirm="Delete application"
              typedName={name}
              action={deleteApplicationAction}
              hidden={{ id }}
            />
          }
        />
      )}
    </>
  );
}
