import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Avatar } from "@/components/ui/avatar";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { getApplication } from "@/lib/applications/read-applications";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import { deleteApplicationAction } from "../actions";
import { Credentials } from "./credentials";
import { Settings } from "./settings";

export const metadata: Metadata = { title: "Application" };

export default async function ApplicationPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const application = await forPage(getApplication(ctx, actor, (await params).id));
  const { id, orgId, name } = application;
  const title = application.displayName || name;
  const builtIn = name === BUILT_IN_APPLICATION;
  const editable = can(ctx, actor, orgId, "application", "update");
  return (
    <>
      <PageHeader
        title={title}
        leading={<Avatar name={title} size="lg" />}
        description={builtIn ? "The portal itself. Its settings decide who gets in there." : application.description}
        breadcrumb={[{ label: "Applications", href: "/admin/applications" }]}
      />
      <Credentials application={application} url={ctx.config.url} editable={editable} />
      <Settings application={application} editable={editable} />
      {!builtIn && can(ctx, actor, orgId, "application", "delete") && (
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
