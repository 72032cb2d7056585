"use client";

import { Download } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { Alert } from "@/components/ui/alert";
import { buttonClass } from "@/components/ui/button";
import { hasEnded, type JobResult } from "@/lib/job-runs/schemas";
import { useJob } from "./use-job";

/** Without a `fraction`, it only shows that work goes on. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }) {
  const percent = fraction === undefined ? undefined : Math.min(100, Math.floor(fraction * 100));
  return (
    <div className="grid gap-2 text-[13px] text-muted">
      <div className="flex justify-between gap-3">
        <span role="status">{label}</span>
        {percent !== undefined && <span className="tabular-nums">{percent}%</span>}
      </div>
      <div role="progressbar" aria-label={label} aria-valuenow={percent} className="h-1.5 rounded-full bg-border">
        {percent === undefined ? (
          <div key="waiting" className="h-full animate-pulse rounded-full bg-foreground/40" />
        ) : (
          <div className="h-full rounded-full bg-foreground transition-[width]" style={{ width: `${percent}%` }} />
        )}
      </div>
    </div>
  );
}

interface JobProgressProps<Data> {
  id: string;
  /** Shows the result, in place of its summary and its file. */
  result?: (result: JobResult<Data>) => ReactNode;
  /** Shows the error, in place of a plain alert. */
  failure?: (message: string) => ReactNode;
  /** Shown under the bar. */
  children?: ReactNode;
}

/** A bar that ends on the job's result or its error, and then refreshes the page. Keep `id` in `useJobParam`. */
export function JobProgress<Data = unknown>(props: JobProgressProps<Data>) {
  return <OneJob key={props.id} {...props} />;
}

function OneJob<Data>({ id, result, failure, children }: JobProgressProps<Data>) {
  const router = useRouter();
  const { job, lost, refusal } = useJob<Data>(id);
  const ended = job !== undefined && hasEnded(job);
  useEffect(() => {
    if (ended) router.refresh();
  }, [ended, router]);

  const problem = refusal ?? job?.error?.message;
  if (problem) return failure ? failure(problem) : <Alert tone="danger">{problem}</Alert>;
  if (job?.result) return result ? result(job.result) : <Outcome id={id} {...job.result} />;

  const { done = 0, total, step } = job?.progress ?? {};
  const doing = job?.state === "running" ? (step ?? "Working") : "Waiting to start";
  return (
    <>
      <ProgressBar label={`${lost ? "Reconnecting" : doing}…`} fraction={total ? done / total : undefined} />
      {children}
    </>
  );
}

function Outcome({ id, summary, file }: JobResult & { id: string }) {
  const download = file && (
    <a download href={`/api/download-job-file?${new URLSearchParams({ id })}`} className={buttonClass()}>
      <Download /> Download
    </a>
  );
  return (
    <Alert tone="success" action={download}>
      {summary}
    </Alert>
  );
}
