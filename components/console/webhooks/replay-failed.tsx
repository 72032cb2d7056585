"use client";

import { useState } from "react";
import { JobProgress } from "@/components/console/job-progress";
import { useJobParam } from "@/components/console/use-job";
import { DateTimeField } from "@/components/ui/date-time-field";
import { Dialog } from "@/components/ui/dialog";
import { Form, FormActions } from "@/components/ui/form";
import type { FormAction } from "@/lib/forms/schemas";
import type { Reference } from "@/lib/roles/schemas";

interface ReplayFailedProps {
  /** Gives the id of the job. */
  action: FormAction<string>;
  orgId: string;
  webhook?: Reference;
  since: Date;
}

export function ReplayFailed({ action, orgId, webhook, since }: ReplayFailedProps) {
  const [jobId, setJobId] = useJobParam("replay");
  const [open, setOpen] = useState(false);

  const start: FormAction<string> = async (state, form) => {
    const result = await action(state, form);
    if (result.status !== "ok") return result;
    setJobId(result.value);
    return { status: "idle" };
  };

  function onOpenChange(next: boolean) {
    setOpen(next);
    if (!next && jobId) setJobId(null);
  }

  return (
    <Dialog
      trigger="Replay failed"
      title="Replay failed deliveries"
      description={`Those to ${webhook?.name ?? "any webhook"} are sent again, under the ids they had.`}
      open={open || Boolean(jobId)}
      onOpenChange={onOpenChange}
    >
      {jobId ? (
        <>
          <JobProgress id={jobId} />
          <FormActions dismiss="Done" />
        </>
      ) : (
        <Form action={start} hidden={{ orgId, webhookId: webhook?.id }} submit="Replay all">
          <DateTimeField name="since" label="Failed since" defaultValue={since} required />
        </Form>
      )}
    </Dialog>
  );
}
