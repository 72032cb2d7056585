import { ObjectTabs } from "@/app/admin/history";
import { Status } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import type { GroupDetails } from "@/lib/groups/read-groups";

export function GroupHeader({ group }: { group: GroupDetails }) {
  const href = `/admin/groups/${group.id}`;
  const parent = group.parent === null ? [] : [{ label: group.parent, href: `/admin/groups/${group.parentId}` }];
  return (
    <>
      <PageHeader
        title={group.displayName || group.name}
        badge={!group.enabled && <Status>Disabled</Status>}
        description={group.description}
        breadcrumb={[{ label: "Groups", href: "/admin/groups" }, ...parent]}
      />
      <ObjectTabs
        object={group}
        href={href}
        tabs={[
          { label: "Members", href, count: group.memberCount },
          { label: "Used by", href: `${href}/uses` },
          { label: "Settings", href: `${href}/settings` },
        ]}
      />
    </>
  );
}
