import { Identity } from "@/components/ui/avatar";
import { Status } from "@/components/ui/badge";
import type { Column } from "@/components/ui/data-table";
import type { Member } from "@/lib/roles/members";

export const memberColumns: Column<Member>[] = [
  {
    header: "Member",
    sort: "name",
    cell: ({ name, displayName }) => <Identity avatar name={displayName || name} detail={displayName && name} />,
  },
  { header: "Email", sort: "email", hideBelow: "md", cell: ({ email }) => email },
  {
    header: "Account",
    hideBelow: "sm",
    cell: ({ disabled }) => (disabled ? <Status>Disabled</Status> : <Status tone="success">Active</Status>),
  },
];
