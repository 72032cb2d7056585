import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { MembersTable } from "@/app/admin/members-table";
import { listQuery } from "@/lib/lists/schemas";
import { listMembers } from "@/lib/roles/members";
import { addMembersAction, removeMembersAction } from "../actions";
import { openRole, type RolePageProps } from "./open-role";
import { RoleHeader } from "./role-header";

export const metadata: Metadata = { title: "Role members" };

export default async function RoleMembersPage(props: RolePageProps) {
  const query = listQuery.parse(await props.searchParams);
  const { ctx, actor, role, may } = await openRole(props);
  const page = await forPage(listMembers(ctx, actor, role.id, query));
  return (
    <>
      <RoleHeader role={role} may={may} />
      <MembersTable
        kind="role"
        of={role}
        page={page}
        query={query}
        editable={may("role", "update")}
        actions={{ add: addMembersAction, remove: removeMembersAction }}
      />
    </>
  );
}
