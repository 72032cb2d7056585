import { DataTable, type Column } from "@/components/ui/data-table";
import type { EmptyStateProps } from "@/components/ui/empty-state";
import { Time } from "@/components/ui/time";
import type { Page } from "@/lib/lists/schemas";
import type { PermissionDetails, PermissionQuery } from "@/lib/permissions/read-permissions";
import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { PermissionSentence } from "./permission-sentence";
import { Effect, PermissionStatus } from "./permission-status";

const columns: Column<PermissionDetails>[] = [
  {
    header: "Permission",
    sort: "name",
    cell: (permission) => (
      <>
        {permission.displayName || permission.name}{" "}
        <span className="line-clamp-2 text-[13px]">
          <PermissionSentence permission={permission} max={2} />
        </span>
      </>
    ),
  },
  { header: "Effect", sort: "effect", hideBelow: "sm", cell: ({ effect }) => <Effect effect={effect} /> },
  { header: "Status", cell: ({ status }) => <PermissionStatus status={status} /> },
  { header: "Expires", sort: "expiresAt", hideBelow: "md", cell: ({ expiresAt }) => <Time value={expiresAt} /> },
  { header: "Created", sort: "createdAt", hideBelow: "xl", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

const effects = [
  { value: "allow", label: "Allow" },
  { value: "deny", label: "Deny" },
];

interface PermissionTableProps {
  page: Page<PermissionDetails>;
  query: PermissionQuery;
  empty: EmptyStateProps;
  actions?: ReactNode;
}

export function PermissionTable({ empty, ...props }: PermissionTableProps) {
  return (
    <DataTable
      {...props}
      label="Permissions"
      search="Search by name, resource or action"
      columns={columns}
      rowHref={({ id }) => `/admin/permissions/${id}`}
      filters={[{ name: "effect", label: "Effect", value: props.query.effect, options: effects }]}
      empty={{ icon: <KeyRound />, ...empty }}
    />
  );
}
