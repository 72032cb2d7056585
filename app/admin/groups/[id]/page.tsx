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
import { listGroupMembers } from "@/lib/groups/members";
import type { Group } from "@/lib/groups/read-groups";
import { listQuery } from "@/lib/lists/schemas";
import type { Member } from "@/lib/roles/members";
import { addGroupMembersAction, removeGroupMembersAction } from "../actions";
import { openGroup, type GroupPageProps } from "./open-group";
import { GroupHeader } from "./group-header";

export const metadata: Metadata = { title: "Group members" };

function AddMembers({ group }: { group: Group }) {
  const trigger = (
    <>
      <Plus /> Add members
    </>
  );
  return (
    <Dialog title={`Add members to ${group.name}`} trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={addGroupMembersAction} hidden={{ groupId: group.id }} submit="Add to group">
        <Picker multiple name="userIds" label="Users" search={searchUsersAction.bind(null, group.orgId)} />
      </Form>
    </Dialog>
  );
}

function removal(group: Group): Column<Member> {
  return {
    header: "Remove",
    hideHeader: true,
    align: "right",
    cell: ({ id, name }) => (
      <ConfirmDialog
        trigger="Remove"
        triggerLabel={`Remove ${name}`}
        triggerLook={{ variant: "ghost", size: "sm" }}
        title={`Remove ${name} from ${group.name}?`}
        description="They lose its roles and permissions at once, unless they have them in another way."
        confirm="Remove member"
        action={removeGroupMembersAction}
        hidden={{ groupId: group.id, userIds: id }}
      />
    ),
  };
}

export default async function GroupMembersPage(props: GroupPageProps) {
  const query = listQuery.parse(await props.searchParams);
  const { ctx, actor, group, may } = await openGroup(props);
  const page = await forPage(listGroupMembers(ctx, actor, group.id, query));
  const add = may("group", "update") && <AddMembers group={group} />;
  return (
    <>
      <GroupHeader group={group} />
      <DataTable
        label="Members"
        page={page}
        query={query}
        columns={add ? [...memberColumns, removal(group)] : memberColumns}
        rowHref={({ id }) => userHref(id)}
        actions={add}
        empty={{
          icon: <UsersRound />,
          title: "No members yet",
          description: "Members get every group and permission given to this group.",
          action: add,
        }}
      />
    </>
  );
}
