import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { MembersTable } from "@/app/admin/members-table";
import { listGroupMembers } from "@/lib/groups/members";
import { listQuery } from "@/lib/lists/schemas";
import { addGroupMembersAction, removeGroupMembersAction } from "../actions";
import { openGroup, type GroupPageProps } from "./open-group";
import { GroupHeader } from "./group-header";

export const metadata: Metadata = { title: "Group members" };

export default async function GroupMembersPage(props: GroupPageProps) {
  const query = listQuery.parse(await props.searchParams);
  const { ctx, actor, group, may } = await openGroup(props);
  const page = await forPage(listGroupMembers(ctx, actor, group.id, query));
  return (
    <>
      <GroupHeader group={group} />
      <MembersTable
        kind="group"
        of={group}
        page={page}
        query={query}
        editable={may("group", "update")}
        actions={{ add: addGroupMembersAction, remove: removeGroupMembersAction }}
      />
    </>
  );
}
