import { Building2, Plus } from "lucide-react";
import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Identity } from "@/components/ui/avatar";
import { Badge } from "@/components/ui/badge";
import { DataTable } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { listOrganizations } from "@/lib/organizations/read-organizations";
import { createOrganizationAction } from "./actions";

export const metadata: Metadata = { title: "Organizations" };

function NewOrganization() {
  const trigger = (
    <>
      <Plus /> New organization
    </>
  );
  return (
    <Dialog title="New organization" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createOrganizationAction} submit="Create organization">
        <TextField
          name="name"
          label="Name"
          hint="Part of its sign-in address, such as acme."
          autoComplete="off"
          required
        />
        <TextField name="displayName" label="Display name" optional />
      </Form>
    </Dialog>
  );
}

export default async function OrganizationsPage({ searchParams }: PageProps<"/admin/organizations">) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  if (!can(ctx, actor, null, "organization", "create")) redirect(`/admin/organizations/${org.id}`);
  const page = await forPage(listOrganizations(ctx, actor, query));
  return (
    <>
      <PageHeader
        title="Organizations"
        description="Each has its own users, applications, policies and admins."
        actions={<NewOrganization />}
      />
      <DataTable
        label="Organizations"
        page={page}
        query={query}
        rowHref={({ id }) => `/admin/organizations/${id}`}
        columns={[
          {
            header: "Name",
            sort: "name",
            cell: ({ name, displayName }) => <Identity name={displayName || name} detail={name} />,
          },
          { header: "Console", cell: ({ id }) => id === org.id && <Badge>Shown now</Badge> },
          {
            header: "Created",
            sort: "createdAt",
            hideBelow: "sm",
            cell: ({ createdAt }) => <Time value={createdAt} />,
          },
        ]}
        empty={{
          icon: <Building2 />,
          title: "No organizations",
          description: "Create one for each company you serve.",
        }}
      />
    </>
  );
}
