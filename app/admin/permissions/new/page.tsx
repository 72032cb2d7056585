import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { z } from "zod";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { searchGroupsAction } from "@/app/admin/groups/actions";
import { searchModelsAction } from "@/app/admin/models/actions";
import { searchRolesAction } from "@/app/admin/roles/actions";
import { searchUsersAction } from "@/app/admin/users/actions";
import { PermissionFields } from "@/components/console/permissions/permission-fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { getRole } from "@/lib/roles/read-roles";
import { createPermissionAction } from "../actions";

export const metadata: Metadata = { title: "New permission" };

/** `?role=` starts the permission with that role chosen. */
const parameters = z.object({ role: z.uuid().optional().catch(undefined) });

export default async function NewPermissionPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { ctx, actor, org } = await inConsole();
  const { role: roleId } = parameters.parse(await searchParams);
  const role = roleId ? await forPage(getRole(ctx, actor, roleId)) : undefined;
  const orgId = role?.orgId ?? org.id;
  if (!can(ctx, actor, orgId, "permission", "create")) redirect("/admin/no-access");
  return (
    <>
      <PageHeader title="New permission" breadcrumb={[{ label: "Permissions", href: "/admin/permissions" }]} />
      <Form action={createPermissionAction} hidden={{ orgId }} submit="Create permission">
        <PermissionFields
          permission={{ roles: role && [role], scopes: role?.scopes }}
          searchUsers={searchUsersAction.bind(null, orgId)}
          searchGroups={searchGroupsAction.bind(null, orgId)}
          searchRoles={searchRolesAction.bind(null, orgId)}
          searchModels={searchModelsAction.bind(null, orgId)}
        />
        <PreviewOf orgId={orgId} edit="create-permission" />
      </Form>
    </>
  );
}
