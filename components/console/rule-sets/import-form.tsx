"use client";

import { type SubmitEvent, useState } from "react";
import { ProgressBar } from "@/components/console/job-progress";
import { uploadForJob } from "@/components/console/upload";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { RadioCards } from "@/components/ui/choice-fields";
import { Field } from "@/components/ui/field";
import { FormActions } from "@/components/ui/form";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";

const modes = [
  { value: "add", label: "Add", description: "Keeps every rule, and adds the file's new ones." },
  { value: "replace", label: "Replace", description: "Also removes the active rules that the file lacks." },
];

interface ImportFormProps {
  orgName: string;
  /** What was wrong with the last file. */
  problem?: string;
  /** Starts the preview, or says why it could not. */
  onUploaded(fileId: string, mode: string): Promise<string | undefined>;
}

/** The file goes straight to the API, which streams it. It is sent once, for the preview and the import. */
export function ImportForm(props: ImportFormProps) {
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
    const reply = await uploadForJob({ job: "import-rules", owner: props.orgName }, file, setSent);
    setProblem("problem" in reply ? reply.problem : await props.onUploaded(reply.fileId, String(form.get("mode"))));
    setSent(undefined);
  }

  const hint = `A policy.csv of up to ${UPLOAD_BYTES_LIMIT / 1024 ** 2} MB, one rule a line.`;
  return (
    <form onSubmit={send} onChange={() => setProblem(undefined)} className="flex flex-col gap-4">
      <fieldset disabled={sending} className="contents">
        <Field id="policy-file" label="File" hint={hint}>
          <input
            id="policy-file"
            type="file"
            name="file"
            aria-describedby="policy-file-note"
            required
            className="w-full rounded-md text-muted file:mr-3 file:h-9 file:rounded-md file:border file:border-border-strong file:px-3.5 file:font-medium file:text-foreground"
          />
        </Field>
        <RadioCards name="mode" label="Mode" options={modes} defaultValue="add" />
      </fieldset>
      {problem && <Alert tone="danger">{problem}</Alert>}
      {sending && <ProgressBar label="Uploading…" fraction={sent} />}
      <FormActions>
        <Button type="submit" variant="primary" pending={sending}>
          Preview
        </Button>
      </FormActions>
    </form>
  );
}
