import { AppWindow, Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { ApiAccessField, apiAccessLabels } from "@/components/console/applications/api-access-field";
import { ClientTypeField } from "@/components/console/applications/client-type-field";
import { Identity } from "@/components/ui/avatar";
import { Badge } from "@/components/ui/badge";
import { Code } from "@/components/ui/code-block";
import { type Column, DataTable } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { ListField } from "@/components/ui/list-field";
import { PageHeader } from "@/components/ui/page-header";
import { Reveal } from "@/components/ui/reveal";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { type ApplicationView, listApplications } from "@/lib/applications/read-applications";
import { listQuery } from "@/lib/lists/schemas";
import { createApplicationAction } from "./actions";

export const metadata: Metadata = { title: "Applications" };

const columns: Column<ApplicationView>[] = [
  {
    header: "Application",
    sort: "name",
    cell: ({ name, displayName }) => <Identity avatar name={displayName || name} detail={displayName && name} />,
  },
  { header: "Client ID", hideBelow: "md", cell: ({ clientId }) => <Code>{clientId}</Code> },
  { header: "API access", sort: "apiAccess", cell: ({ apiAccess }) => <Badge>{apiAccessLabels[apiAccess]}</Badge> },
  { header: "Created", sort: "createdAt", hideBelow: "sm", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function NewApplication({ orgId }: { orgId: string }) {
  const trigger = (
    <>
      <Plus /> New application
    </>
  );
  const credentials = (
    <>
      <Reveal name="clientId" label="Client ID" once={false} />
      <Reveal name="clientSecret" label="Client secret" />
    </>
  );
  return (
    <Dialog title="New application" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createApplicationAction} hidden={{ orgId }} submit="Create application" done={credentials}>
        <TextField
          name="name"
          label="Name"
          hint="What programs call it, such as billing."
          autoComplete="off"
          required
        />
        <TextField name="displayName" label="Display name" hint="What people see when they sign in." optional />
        <ListField
          mono
          name="redirectUris"
          label="Redirect URIs"
          hint="Where people return after signing in. You can add them later."
        />
        <ClientTypeField />
        <ApiAccessField />
      </Form>
    </Dialog>
  );
}

export default async function ApplicationsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listApplications(ctx, actor, org.id, query));
  return (
    <>
      <PageHeader
        title="Applications"
        description="The programs that sign people in here, and ask what they may do."
        actions={can(ctx, actor, org.id, "application", "create") && <NewApplication orgId={org.id} />}
      />
      <DataTable
        label="Applications"
        search="Search by name or client ID"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/applications/${id}`}
        empty={{
          icon: <AppWindow />,
          title: "No applications yet",
          description: "An application gets credentials, and can then ask whether a user may do something.",
        }}
      />
    </>
  );
}
