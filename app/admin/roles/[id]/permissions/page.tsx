import { Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { PermissionTable } from "@/components/console/permissions/permission-table";
import { ButtonLink } from "@/components/ui/button";
import { listPermissions } from "@/lib/permissions/read-permissions";
import { permissionQuery } from "@/lib/permissions/schemas";
import { openRole, type RolePageProps } from "../open-role";
import { RoleHeader } from "../role-header";

export const metadata: Metadata = { title: "Role permissions" };

export default async function RolePermissionsPage(props: RolePageProps) {
  const query = permissionQuery.parse(await props.searchParams);
  const { ctx, actor, role, may } = await openRole(props);
  const page = await forPage(listPermissions(ctx, actor, role.orgId, { ...query, roleId: role.id }));
  const create = may("permission", "create") && (
    <ButtonLink variant="primary" href={`/admin/permissions/new?role=${role.id}`}>
      <Plus /> New permission
    </ButtonLink>
  );
  return (
    <>
      <RoleHeader role={role} may={may} />
      <PermissionTable
        page={page}
        query={query}
        actions={create}
        empty={{
          title: "No permission names this role",
          description: "A permission says what the role's holders may do.",
          action: create,
        }}
      />
    </>
  );
}
