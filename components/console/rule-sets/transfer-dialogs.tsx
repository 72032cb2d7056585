"use client";

import { Upload } from "lucide-react";
import { useState, useTransition } from "react";
import { ExportDialog as JobExportDialog } from "@/components/console/export-dialog";
import { JobProgress } from "@/components/console/job-progress";
import { useJobStart, type StartAction } from "@/components/console/use-job-start";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/choice-fields";
import { Dialog } from "@/components/ui/dialog";
import { FormActions } from "@/components/ui/form";
import type { ImportReport } from "@/lib/rules/schemas";
import { ImportForm } from "./import-form";
import { changesAnything, ImportOutcome, ImportPreview } from "./import-summary";

interface TransferProps {
  ruleSetId: string;
  action: StartAction;
}

export function ImportDialog({ ruleSetId, orgName, action }: TransferProps & { orgName: string }) {
  const { id, start, forget } = useJobStart("import", action);
  const [open, setOpen] = useState(id !== null);

  function toggle(opened: boolean) {
    setOpen(opened);
    if (!opened) forget();
  }
  const form = (problem?: string) => (
    <ImportForm
      orgName={orgName}
      problem={problem}
      onUploaded={(fileId, mode) => start({ ruleSetId, fileId, mode, dryRun: "on" })}
    />
  );
  const report = ({ input: { fileId, mode, dryRun }, result }: ImportReport) =>
    dryRun ? (
      <>
        <ImportPreview result={result} />
        <Confirm
          confirm={
            changesAnything(result)
              ? (override) => start({ ruleSetId, fileId, mode, override: override ? "on" : "" })
              : undefined
          }
          back={forget}
        />
      </>
    ) : (
      <>
        <ImportOutcome result={result} />
        <FormActions dismiss="Done" />
      </>
    );
  const trigger = (
    <>
      <Upload /> Import
    </>
  );

  return (
    <Dialog
      wide
      title="Import rules"
      description="All of the file goes in, or none of it."
      trigger={trigger}
      open={open}
      onOpenChange={toggle}
    >
      {id ? (
        <JobProgress<ImportReport> id={id} result={({ data }) => data && report(data)} failure={form}>
          <p className="text-[13px] text-muted">This goes on if you reload the page or close the dialog.</p>
          <FormActions dismiss="Close" />
        </JobProgress>
      ) : (
        form()
      )}
    </Dialog>
  );
}

interface ConfirmProps {
  confirm?: (override: boolean) => Promise<string | undefined>;
  back(): void;
}

function Confirm({ confirm, back }: ConfirmProps) {
  const [override, setOverride] = useState(false);
  const [problem, setProblem] = useState<string>();
  const [pending, transition] = useTransition();
  return (
    <>
      {problem && <Alert tone="danger">{problem}</Alert>}
      {confirm && (
        <Checkbox
          name="override"
          label="Go ahead even if saved tests break"
          hint="The audit log records each one that does."
          onChange={(event) => setOverride(event.target.checked)}
        />
      )}
      <FormActions>
        <Button onClick={back}>Choose another file</Button>
        {confirm && (
          <Button
            variant="primary"
            pending={pending}
            onClick={() => transition(async () => setProblem(await confirm(override)))}
          >
            Import rules
          </Button>
        )}
      </FormActions>
    </>
  );
}

export function ExportDialog({ ruleSetId, action }: TransferProps) {
  return (
    <JobExportDialog
      title="Export rules"
      description="The active rules, as a policy.csv."
      action={action}
      fields={{ ruleSetId }}
    />
  );
}
