"use client";

import { useState, useTransition } from "react";
import { JobProgress } from "@/components/console/job-progress";
import { UploadForm } from "@/components/console/upload-form";
import { useJobStart, type StartAction } from "@/components/console/use-job-start";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/section";
import { IMPORT_JOB, type ImportResult } from "@/lib/init-data/schemas";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";
import { ReportView } from "./report-view";

/** Upload, dry run, real run. The file is sent once, and the job's id stays in the address. */
export function ImportFlow({ action }: { action: StartAction }) {
  const { id, start, forget } = useJobStart("job", action);
  const form = (problem?: string) => (
    <Section
      title="Choose a file"
      description="A dry run first shows what would happen. The import is all or nothing, and deletes nothing."
    >
      <UploadForm
        target={{ job: IMPORT_JOB }}
        hint={`An init_data.json of up to ${UPLOAD_BYTES_LIMIT / 1024 ** 2} MB.`}
        submit="Start a dry run"
        problem={problem}
        onUploaded={(fileId) => start({ fileId, dryRun: "on" })}
      />
    </Section>
  );
  if (!id) return form();
  return (
    <JobProgress<ImportResult>
      id={id}
      failure={form}
      result={({ summary, data }) =>
        data?.report && <Outcome {...data} summary={summary} run={() => start({ fileId: data.fileId })} back={forget} />
      }
    >
      <p className="text-[13px] text-muted">This goes on if you reload or leave the page.</p>
    </JobProgress>
  );
}

interface OutcomeProps extends ImportResult {
  summary: string;
  run(): Promise<string | undefined>;
  back(): void;
}

function Outcome({ report, summary, run, back }: OutcomeProps) {
  const [problem, setProblem] = useState<string>();
  const [pending, transition] = useTransition();
  const awaitsRun = report.dryRun && report.sections.some(({ created, changed }) => created + changed > 0);
  return (
    <>
      <Alert tone={awaitsRun ? "info" : "success"}>{summary}</Alert>
      <ReportView report={report} />
      {problem && <Alert tone="danger">{problem}</Alert>}
      <div className="flex flex-wrap justify-end gap-2">
        <Button onClick={back}>Choose another file</Button>
        {awaitsRun && (
          <Button variant="primary" pending={pending} onClick={() => transition(async () => setProblem(await run()))}>
            Import the file
          </Button>
        )}
      </div>
    </>
  );
}
