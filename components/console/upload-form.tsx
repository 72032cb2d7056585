"use client";

import { type ReactNode, type SubmitEvent, useState } from "react";
import { ProgressBar } from "@/components/console/job-progress";
import { uploadForJob } from "@/components/console/upload";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormActions } from "@/components/ui/form";

interface UploadFormProps {
  target: { job: string; owner?: string };
  hint: string;
  submit?: string;
  /** More fields. */
  children?: ReactNode;
  /** What was wrong with the last file. */
  problem?: string;
  /** Starts the preview, or says why it could not. */
  onUploaded(fileId: string, form: FormData): Promise<string | undefined>;
}

/** The file goes straight to the API, which streams it. It is sent once, for the preview and the import. */
export function UploadForm(props: UploadFormProps) {
  const [problem, setProblem] = useState(props.problem);
  const [sent, setSent] = useState<number>();
  const sending = sent !== undefined;

  async function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const file = form.get("file");
    if (sending || !(file instanceof File)) return;
    setProblem(undefined);
    setSent(0);
    const reply = await uploadForJob(props.target, file, setSent);
    setProblem("problem" in reply ? reply.problem : await props.onUploaded(reply.fileId, form));
    setSent(undefined);
  }

  return (
    <form onSubmit={send} onChange={() => setProblem(undefined)} className="flex flex-col gap-4">
      <fieldset disabled={sending} className="contents">
        <Field id="upload" label="File" hint={props.hint}>
          <input
            id="upload"
            type="file"
            name="file"
            aria-describedby="upload-note"
            required
            className="w-full rounded-md text-muted file:mr-3 file:h-9 file:rounded-md file:border file:border-border-strong file:px-3.5 file:font-medium file:text-foreground"
          />
        </Field>
        {props.children}
      </fieldset>
      {problem && <Alert tone="danger">{problem}</Alert>}
      {sending && <ProgressBar label="Uploading…" fraction={sent} />}
      <FormActions>
        <Button type="submit" variant="primary" pending={sending}>
          {props.submit ?? "Preview"}
        </Button>
      </FormActions>
    </form>
  );
}
