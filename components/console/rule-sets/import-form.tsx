"use client";

import { UploadForm } from "@/components/console/upload-form";
import { RadioCards } from "@/components/ui/choice-fields";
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

export function ImportForm({ orgName, problem, onUploaded }: ImportFormProps) {
  return (
    <UploadForm
      target={{ job: "import-rules", owner: orgName }}
      hint={`A policy.csv of up to ${UPLOAD_BYTES_LIMIT / 1024 ** 2} MB, one rule a line.`}
      problem={problem}
      onUploaded={(fileId, form) => onUploaded(fileId, String(form.get("mode")))}
    >
      <RadioCards name="mode" label="Mode" options={modes} defaultValue="add" />
    </UploadForm>
  );
}
