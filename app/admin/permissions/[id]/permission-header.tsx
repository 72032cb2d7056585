import { ObjectTabs } from "@/app/admin/history";
import { PermissionSentence } from "@/components/console/permissions/permission-sentence";
import { PermissionStatus } from "@/components/console/permissions/permission-status";
import { PageHeader } from "@/components/ui/page-header";
import type { PermissionDetails } from "@/lib/permissions/read-permissions";

export function PermissionHeader({ permission }: { permission: PermissionDetails }) {
  const href = `/admin/permissions/${permission.id}`;
  return (
    <>
      <PageHeader
        title={permission.displayName || permission.name}
        badge={<PermissionStatus status={permission.status} />}
        description={<PermissionSentence permission={permission} />}
        breadcrumb={[{ label: "Permissions", href: "/admin/permissions" }]}
      />
      <ObjectTabs object={permission} href={href} tabs={[{ label: "Details", href }]} />
    </>
  );
}
