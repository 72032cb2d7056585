import { forPage } from "@/app/_lib/for-page";
import { can } from "@/lib/access/authorize";
import { rolesOfUser } from "@/lib/roles/roles-of-user";
import { type UserPageProps, viewedUser } from "../viewed-user";
import { ApplicationRoles } from "./application-roles";
import { ConsoleRoles } from "./console-roles";
import { UserGroups } from "./user-groups";

export default async function UserRolesPage(props: UserPageProps) {
  const viewed = await viewedUser(props);
  const { ctx, actor, user } = viewed;
  const roles = await forPage(rolesOfUser(ctx, actor, user.id, { includeDisabled: true }));
  return (
    <>
      <ApplicationRoles viewed={viewed} roles={roles} />
      <UserGroups viewed={viewed} />
      {can(ctx, actor, user.orgId, "console-role", "read") && <ConsoleRoles viewed={viewed} />}
    </>
  );
}
