import { FileLock } from "lucide-react";
import { Status } from "@/components/ui/badge";

/** Nothing for a set that is edited in the console. */
export function SourceBadge({ set }: { set: { static: boolean; fileProblem: string } }) {
  if (set.fileProblem) return <Status tone="danger">Broken file</Status>;
  return set.static && <Status icon={<FileLock />}>Static</Status>;
}
