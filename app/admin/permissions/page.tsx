import { Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { PermissionTable } from "@/components/console/permissions/permission-table";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { listPermissions } from "@/lib/permissions/read-permissions";
import { permissionQuery } from "@/lib/permissions/schemas";

export const metadata: Metadata = { title: "Permissions" };

export default async function PermissionsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = permissionQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listPermissions(ctx, actor, org.id, query));
  const create = can(ctx, actor, org.id, "permission", "create") && (
    <ButtonLink variant="primary" href="/admin/permissions/new">
      <Plus /> New permission
    </ButtonLink>
  );
  return (
    <>
      <PageHeader title="Permissions" description="Who may do what, to what. A matching deny wins." actions={create} />
      <PermissionTable
        page={page}
        query={query}
        empty={{
          title: "No permissions yet",
          description: "A permission lets roles or users act on a resource, such as reading reports.",
        }}
      />
    </>
  );
}
