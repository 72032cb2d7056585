"use client";

import { JobProgress } from "@/components/console/job-progress";
import { useJobStart } from "@/components/console/use-job-start";
import { Button, ButtonLink } from "@/components/ui/button";
import type { ImportReport } from "@/lib/user-files/schemas";
import { importUsersAction } from "./actions";
import { ChooseFile } from "./choose-file";
import { Preview } from "./preview";
import { RowOutcomes } from "./row-outcomes";

/** Choose a file, check its preview, see the result. The preview and the import are each a job. */
export function ImportSteps({ orgId, orgName }: { orgId: string; orgName: string }) {
  const { id, start, forget } = useJobStart("import", importUsersAction);
  const chooseFile = (problem?: string) => (
    <ChooseFile orgName={orgName} problem={problem} onUploaded={(fileId) => start({ orgId, fileId, dryRun: "on" })} />
  );
  if (!id) return chooseFile();

  return (
    <JobProgress<ImportReport>
      id={id}
      failure={chooseFile}
      result={({ summary, data }) => {
        if (!data) return null;
        const outcomes = <RowOutcomes jobId={id} summary={summary} report={data} />;
        if (data.input.dryRun) return <Preview report={data} outcomes={outcomes} start={start} back={forget} />;
        return (
          <>
            {outcomes}
            <div className="flex flex-wrap justify-end gap-2">
              <Button onClick={forget}>Import another file</Button>
              <ButtonLink variant="primary" href="/admin/users">
                See the users
              </ButtonLink>
            </div>
          </>
        );
      }}
    >
      <p className="text-[13px] text-muted">This goes on if you reload or leave the page.</p>
    </JobProgress>
  );
}
