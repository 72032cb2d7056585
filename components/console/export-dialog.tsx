"use client";

import { Download } from "lucide-react";
import { useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Dialog } from "@/components/ui/dialog";
import { FormActions } from "@/components/ui/form";
import { JobProgress } from "./job-progress";
import { useJobStart, type StartAction } from "./use-job-start";

interface ExportDialogProps {
  title: string;
  description: string;
  action: StartAction;
  fields: Record<string, string>;
}

/** Starts a job when it opens, and ends on the job's file. */
export function ExportDialog({ title, description, action, fields }: ExportDialogProps) {
  const { id, start, forget } = useJobStart("export", action);
  const [open, setOpen] = useState(id !== null);
  const [problem, setProblem] = useState<string>();

  async function toggle(opened: boolean) {
    setOpen(opened);
    setProblem(undefined);
    if (opened) setProblem(await start(fields));
    else forget();
  }
  const trigger = (
    <>
      <Download /> Export
    </>
  );

  return (
    <Dialog title={title} description={description} trigger={trigger} open={open} onOpenChange={toggle}>
      {problem ? <Alert tone="danger">{problem}</Alert> : id && <JobProgress id={id} />}
      <FormActions dismiss="Done" />
    </Dialog>
  );
}
