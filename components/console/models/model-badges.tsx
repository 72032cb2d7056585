import { FileLock } from "lucide-react";
import { Badge, Status } from "@/components/ui/badge";
import type { ModelReport } from "@/lib/models/schemas";

export function IndexingStatus({ report }: { report: ModelReport }) {
  if (!report.valid) return <Status tone="danger">{report.line ? `Line ${report.line}` : "Not valid"}</Status>;
  return report.indexed ? <Status tone="success">Indexed</Status> : <Status tone="warning">Scanned</Status>;
}

export function StaticBadge() {
  return <Badge icon={<FileLock />}>Static</Badge>;
}
