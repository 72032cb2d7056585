import { ObjectTabs } from "@/app/admin/history";
import { GroupLinks, RoleLinks } from "@/components/console/roles/role-links";
import { BadgeList, Status } from "@/components/ui/badge";
import { DescriptionList } from "@/components/ui/description-list";
import { PageHeader } from "@/components/ui/page-header";
import type { OpenRole } from "./open-role";

export function RoleHeader({ role, may }: Pick<OpenRole, "role" | "may">) {
  const { name, groups, includedRoles, includedIn, scopes } = role;
  const href = `/admin/roles/${role.id}`;
  const facts = [
    groups.length > 0 && { label: "Held by groups", value: <GroupLinks groups={groups} /> },
    includedRoles.length > 0 && {
      label: "Also held by",
      value: (
        <>
          Everyone who holds <RoleLinks roles={includedRoles} />
        </>
      ),
    },
    includedIn.length > 0 && { label: "Its holders gain", value: <RoleLinks roles={includedIn} /> },
    scopes.length > 0 && { label: "Held only in", value: <BadgeList mono items={scopes} max={8} /> },
  ].filter((fact) => fact !== false);
  return (
    <>
      <PageHeader
        title={role.displayName || name}
        badge={!role.enabled && <Status>Disabled</Status>}
        description={role.description}
        breadcrumb={[{ label: "Roles", href: "/admin/roles" }]}
      />
      {facts.length > 0 && <DescriptionList items={facts} />}
      <ObjectTabs
        object={role}
        href={href}
        tabs={[
          { label: "Members", href, count: role.memberCount },
          ...(may("permission", "read") ? [{ label: "Permissions", href: `${href}/permissions` }] : []),
          { label: "Settings", href: `${href}/settings` },
        ]}
      />
    </>
  );
}
