"use client";

import { type SubmitEvent, useState } from "react";
import { ProgressBar } from "@/components/console/job-progress";
import { uploadForJob } from "@/components/console/upload";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Section } from "@/components/ui/section";
import { IMPORT_JOB } from "@/lib/init-data/schemas";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";

interface UploadFormProps {
  /** What was wrong with the last file. */
  problem?: string;
  /** Starts the dry run, or says why it could not. */
  onUploaded(fileId: string): Promise<string | undefined>;
}

export function UploadForm(props: UploadFormProps) {
  const [problem, setProblem] = useState(props.problem);
  const [sent, setSent] = useState<number>();
  const sending = sent !== undefined;

  async function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const file = new FormData(event.currentTarget).get("file");
    if (sending || !(file instanceof File)) return;
    setProblem(undefined);
    setSent(0);
    const reply = await uploadForJob({ job: IMPORT_JOB }, file, setSent);
    setProblem("problem" in reply ? reply.problem : await props.onUploaded(reply.fileId));
    setSent(undefined);
  }

  const hint = `An init_data.json of up to ${UPLOAD_BYTES_LIMIT / 1024 ** 2} MB.`;
  return (
    <Section
      title="Choose a file"
      description="A dry run first shows what would happen. The import is all or nothing, and deletes nothing."
    >
      <form onSubmit={send} onChange={() => setProblem(undefined)} className="flex flex-col gap-4">
        <Field id="init-data" label="File" hint={hint}>
          <input
            id="init-data"
            type="file"
            name="file"
            aria-describedby="init-data-note"
            required
            disabled={sending}
            className="w-full rounded-md text-muted file:mr-3 file:h-9 file:rounded-md file:border file:border-border-strong file:px-3.5 file:font-medium file:text-foreground"
          />
        </Field>
        {problem && <Alert tone="danger">{problem}</Alert>}
        {sending && <ProgressBar label="Uploading…" fraction={sent} />}
        <Button type="submit" variant="primary" pending={sending} className="self-end">
          Start a dry run
        </Button>
      </form>
    </Section>
  );
}
