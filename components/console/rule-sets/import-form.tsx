"use client";

import { useRouter } from "next/navigation";
import { type SubmitEvent, useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { RadioCards } from "@/components/ui/choice-fields";
import { Field } from "@/components/ui/field";
import { FormActions } from "@/components/ui/form";
import { IMPORT_BYTES_LIMIT, type ImportResult } from "@/lib/rules/schemas";
import { changesAnything, ImportOutcome, ImportPreview } from "./import-summary";
import { upload } from "./upload";

type Step =
  | { at: "choosing"; problem?: string }
  | { at: "sending"; dryRun: boolean; sent: number }
  | { at: "previewed" | "imported"; result: ImportResult };

const LIMIT = `${IMPORT_BYTES_LIMIT / 1024 ** 2} MB`;

const modes = [
  { value: "add", label: "Add", description: "Keeps every rule, and adds the file's new ones." },
  { value: "replace", label: "Replace", description: "Also removes the active rules that the file lacks." },
];

/** The file goes straight to the API, which streams it: once for the preview, and again to import it. */
export function ImportForm({ apiId }: { apiId: string }) {
  const router = useRouter();
  const [step, setStep] = useState<Step>({ at: "choosing" });
  const sending = step.at === "sending";
  const confirming = sending ? !step.dryRun : step.at === "previewed" && changesAnything(step.result);

  async function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const file = form.get("file");
    if (sending || !(file instanceof File)) return;
    if (file.size > IMPORT_BYTES_LIMIT) {
      return setStep({ at: "choosing", problem: `The file is larger than ${LIMIT}. Import it in parts.` });
    }

    const dryRun = !confirming;
    const query = new URLSearchParams({ id: apiId, mode: String(form.get("mode")), dryRun: String(dryRun) });
    const progress = (sent: number) => setStep({ at: "sending", dryRun, sent });
    progress(0);
    const reply = await upload<ImportResult>(`/api/import-policies?${query}`, file, progress);
    if ("problem" in reply) setStep({ at: "choosing", problem: reply.problem });
    else setStep({ at: dryRun ? "previewed" : "imported", result: reply.data });
    // Even after a failure, since a reply can be lost once the rules are in.
    if (!dryRun) router.refresh();
  }

  if (step.at === "imported") {
    return (
      <>
        <ImportOutcome result={step.result} />
        <FormActions dismiss="Done" />
      </>
    );
  }
  return (
    // A preview holds only for the file and mode it was made with.
    <form onSubmit={send} onChange={() => setStep({ at: "choosing" })} className="flex flex-col gap-4">
      <fieldset disabled={sending} className="contents">
        <Field id="policy-file" label="File" hint={`A policy.csv of up to ${LIMIT}, one rule a line.`}>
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
      {step.at === "choosing" && step.problem && <Alert tone="danger">{step.problem}</Alert>}
      {step.at === "previewed" && <ImportPreview result={step.result} />}
      {sending && <Progress {...step} />}
      <FormActions dismiss={sending && confirming ? "Close" : "Cancel"}>
        <Button type="submit" variant="primary" pending={sending}>
          {confirming ? "Import rules" : "Preview"}
        </Button>
      </FormActions>
    </form>
  );
}

function Progress({ dryRun, sent }: { dryRun: boolean; sent: number }) {
  const working = dryRun ? "Checking the rules…" : "Importing. This goes on if you close the dialog.";
  return (
    <label className="grid gap-1.5 text-[13px] text-muted">
      {sent < 1 ? `Uploading: ${Math.floor(sent * 100)}%` : working}
      <progress value={sent < 1 ? sent : undefined} className="w-full accent-foreground" />
    </label>
  );
}
