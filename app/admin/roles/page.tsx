import { Plus, Shield } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Identity } from "@/components/ui/avatar";
import { BadgeList, Status } from "@/components/ui/badge";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { listRoles, type RoleDetails } from "@/lib/roles/read-roles";
import { createRoleAction } from "./actions";

export const metadata: Metadata = { title: "Roles" };

const columns: Column<RoleDetails>[] = [
  {
    header: "Role",
    sort: "name",
    cell: (role) => <Identity name={role.name} detail={role.description || role.displayName} />,
  },
  { header: "Members", sort: "members", hideBelow: "sm", cell: (role) => role.memberCount.toLocaleString("en") },
  {
    header: "Also held by",
    hideBelow: "lg",
    cell: (role) => <BadgeList items={role.includedRoles.map(({ name }) => name)} />,
  },
  {
    header: "Status",
    sort: "enabled",
    cell: ({ enabled }) => (enabled ? <Status tone="success">Active</Status> : <Status>Disabled</Status>),
  },
  { header: "Created", sort: "createdAt", hideBelow: "xl", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function NewRole({ orgId }: { orgId: string }) {
  const trigger = (
    <>
      <Plus /> New role
    </>
  );
  return (
    <Dialog title="New role" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createRoleAction} hidden={{ orgId }} submit="Create role">
        <TextField name="name" label="Name" hint="What programs call it, such as editor." autoComplete="off" required />
        <TextField name="description" label="Description" optional />
      </Form>
    </Dialog>
  );
}

export default async function RolesPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listRoles(ctx, actor, org.id, query));
  return (
    <>
      <PageHeader
        title="Roles"
        description="Gather people by what they do, then give permissions to the role."
        actions={can(ctx, actor, org.id, "role", "create") && <NewRole orgId={org.id} />}
      />
      <DataTable
        label="Roles"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/roles/${id}`}
        empty={{ icon: <Shield />, title: "No roles yet", description: "A role gives access to many people at once." }}
      />
    </>
  );
}
