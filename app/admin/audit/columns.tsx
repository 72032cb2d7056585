import { AuditSentence } from "@/components/console/audit-entry";
import { Badge } from "@/components/ui/badge";
import type { Column } from "@/components/ui/data-table";
import { Time } from "@/components/ui/time";
import type { AuditEntry } from "@/lib/audit/read-audit";

export const auditColumns: Column<AuditEntry>[] = [
  { header: "Activity", sort: "actor", cell: (entry) => <AuditSentence entry={entry} /> },
  { header: "Event", sort: "event", hideBelow: "md", cell: ({ event }) => <Badge mono>{event}</Badge> },
  {
    header: "From",
    sort: "ip",
    hideBelow: "md",
    cell: ({ ip }) => <span className="text-[13px] text-muted tabular-nums">{ip ?? "—"}</span>,
  },
  { header: "When", sort: "at", align: "right", cell: ({ at }) => <Time value={at} /> },
];
