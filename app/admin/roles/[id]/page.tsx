import { Plus, UsersRound } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { searchUsersAction } from "@/app/admin/users/actions";
import { userHref } from "@/app/admin/users/href";
import { memberColumns } from "@/components/console/roles/member-columns";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { listQuery } from "@/lib/lists/schemas";
import { listMembers, type Member } from "@/lib/roles/members";
import type { Role } from "@/lib/roles/read-roles";
import { addMembersAction, removeMembersAction } from "../actions";
import { openRole, type RolePageProps } from "./open-role";
import { RoleHeader } from "./role-header";

export const metadata: Metadata = { title: "Role members" };

function AddMembers({ role }: { role: Role }) {
  const trigger = (
    <>
      <Plus /> Add members
    </>
  );
  return (
    <Dialog title={`Add members to ${role.name}`} trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={addMembersAction} hidden={{ roleId: role.id }} submit="Add to role">
        <Picker multiple name="userIds" label="Users" search={searchUsersAction.bind(null, role.orgId)} />
      </Form>
    </Dialog>
  );
}

function removal(role: Role): Column<Member> {
  return {
    header: "Remove",
    hideHeader: true,
    align: "right",
    cell: ({ id, name }) => (
      <ConfirmDialog
        trigger="Remove"
        triggerLabel={`Remove ${name}`}
        triggerLook={{ variant: "ghost", size: "sm" }}
        title={`Remove ${name} from ${role.name}?`}
        description="The role's permissions stop applying to them at once, unless they hold it through a group or another role."
        confirm="Remove member"
        action={removeMembersAction}
        hidden={{ roleId: role.id, userIds: id }}
      />
    ),
  };
}

export default async function RoleMembersPage(props: RolePageProps) {
  const query = listQuery.parse(await props.searchParams);
  const { ctx, actor, role, may } = await openRole(props);
  const page = await forPage(listMembers(ctx, actor, role.id, query));
  const add = may("role", "update") && <AddMembers role={role} />;
  return (
    <>
      <RoleHeader role={role} may={may} />
      <DataTable
        label="Members"
        page={page}
        query={query}
        columns={add ? [...memberColumns, removal(role)] : memberColumns}
        rowHref={({ id }) => userHref(id)}
        actions={add}
        empty={{
          icon: <UsersRound />,
          title: "No members yet",
          description: "Members get every permission given to this role.",
          action: add,
        }}
      />
    </>
  );
}
