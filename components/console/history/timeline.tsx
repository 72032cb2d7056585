import Link from "next/link";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Time } from "@/components/ui/time";
import type { Revision } from "@/lib/history/schemas";
import { DifferenceList } from "./difference-list";

export const HISTORY_PATH = "/admin/workbench/history";

export function authorOf({ authorKind, authorName }: Revision): string {
  if (authorKind === "system") return "Gatehouse";
  return authorKind === "anonymous" ? "Someone" : authorName;
}

interface TimelineProps {
  revisions: Revision[];
  /** The latest revision. */
  head: number;
  mayRestore: boolean;
}

export function Timeline({ revisions, head, mayRestore }: TimelineProps) {
  return (
    <ol aria-label="Revisions" className="card divide-y">
      {revisions.map((entry) => {
        const { revision, at, summary, difference } = entry;
        return (
          <li key={revision} className="flex flex-col gap-3 px-4 py-3.5 sm:px-5">
            <div className="flex items-start justify-between gap-3">
              <div className="min-w-0">
                <Link href={`${HISTORY_PATH}/${revision}`} prefetch={false} className="wrap-anywhere hover:underline">
                  <span className="font-medium">{authorOf(entry)}</span> {summary}
                </Link>
                <p className="mt-0.5 text-xs text-muted">
                  Revision {revision} · <Time value={at} />
                </p>
              </div>
              <div className="shrink-0">
                {revision === head && <Badge tone="info">Current</Badge>}
                {revision !== head && mayRestore && (
                  <ButtonLink
                    size="sm"
                    href={`${HISTORY_PATH}/${revision}/restore`}
                    prefetch={false}
                    aria-label={`Restore revision ${revision}`}
                  >
                    Restore
                  </ButtonLink>
                )}
              </div>
            </div>
            {difference.objects.length + difference.unlisted > 0 && <DifferenceList difference={difference} max={6} />}
          </li>
        );
      })}
    </ol>
  );
}
