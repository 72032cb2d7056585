"use client";

import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import { type ReactNode, use, useId, useRef, useState } from "react";
import { ProgressBar } from "@/components/console/job-progress";
import { useJob } from "@/components/console/use-job";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/choice-fields";
import { FormContext } from "@/components/ui/form-context";
import { useDebounced } from "@/components/ui/use-debounced";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import type { Preview, StartedPreview } from "@/lib/previews/schemas";
import { PreviewResult } from "./preview-result";
import { usePosted } from "./use-posted";

interface PreviewPanelProps {
  /** A server action, given what the form would post. */
  preview: (form: FormData) => Promise<FormSuccess<StartedPreview> | FormFailure>;
  /** For a form with nothing to fill in, such as a confirmation. */
  atOnce?: boolean;
}

const PAUSE_MS = 400;

function asForm(fields: string): FormData {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(fields)) form.append(name, value);
  return form;
}

/** Why saving was refused, for as long as the form holds what was refused. */
function useRefusalOf(fields: string | undefined): FormFailure | undefined {
  const state = use(FormContext);
  const [answered, setAnswered] = useState({ state, fields });
  if (answered.state !== state) setAnswered({ state, fields });
  return state.status === "error" && answered.fields === fields ? state : undefined;
}

/** Goes in a `Form`, and shows what saving it would do as it is edited. It posts `override` to break saved tests. */
export function PreviewPanel({ preview, atOnce }: PreviewPanelProps) {
  const id = useId();
  const panel = useRef<HTMLElement>(null);
  const posted = usePosted(panel);
  const refusal = useRefusalOf(posted?.fields);
  const stopped = refusal?.code === "policy_test.broken";

  const wanted = atOnce || stopped || posted?.edited ? posted?.fields : undefined;
  const settled = useDebounced(wanted, atOnce ? 0 : PAUSE_MS);
  const { data, isError, isFetching, refetch } = useQuery({
    // A refusal may know of a test that was saved since the last preview.
    queryKey: ["preview", id, settled, stopped && refusal.message],
    queryFn: settled === undefined ? skipToken : () => preview(asForm(settled)),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  const busy = wanted !== undefined && (wanted !== settled || isFetching);

  function content() {
    if (wanted === undefined) return <Note>Make a change to see who would gain or lose access.</Note>;
    if (isError) return <Failed retry={() => void refetch()} />;
    if (!data || settled === undefined) return <Note>Comparing decisions…</Note>;
    if (data.status === "error") {
      return (
        <Note>
          {data.message === refusal?.message ? "None, as this cannot be saved." : `None yet. ${data.message}`}
        </Note>
      );
    }
    // Agreeing to break some tests is not agreeing to break others, so each edit takes the box away.
    const overridable = !stopped && !busy;
    if ("preview" in data.value) return <Finished preview={data.value.preview} overridable={overridable} />;
    return <Running key={data.value.jobId} id={data.value.jobId} overridable={overridable} />;
  }

  return (
    <section ref={panel} aria-labelledby={id} aria-busy={busy} className="card flex min-w-0 flex-col gap-3 p-4">
      <h2 id={id} className="flex items-center gap-2 text-[13px] font-medium">
        Preview {busy && <LoaderCircle className="size-3.5 animate-spin text-muted" />}
      </h2>
      <div aria-live="polite" className={clsx("flex min-w-0 flex-col gap-3", busy && "grayscale")}>
        {content()}
      </div>
      {/* Whatever becomes of the preview, a refused save must have a way on. */}
      {stopped && <Override />}
    </section>
  );
}

function Note({ children }: { children: ReactNode }) {
  return <p className="wrap-anywhere text-muted">{children}</p>;
}

function Failed({ retry }: { retry: () => void }) {
  return (
    <div className="flex flex-wrap items-center justify-between gap-2">
      <Note>The preview could not be made. Saving still checks the saved tests.</Note>
      <Button size="sm" onClick={retry}>
        Retry
      </Button>
    </div>
  );
}

function Running({ id, overridable }: { id: string; overridable: boolean }) {
  const { job, lost, refusal } = useJob<Preview>(id);
  const problem = refusal ?? job?.error?.message;
  if (problem) return <Note>{problem}</Note>;
  if (job?.result?.data) return <Finished preview={job.result.data} overridable={overridable} />;
  const { done = 0, total } = job?.progress ?? {};
  const label = lost ? "Reconnecting…" : "This change reaches far. Comparing decisions…";
  return <ProgressBar label={label} fraction={total ? done / total : undefined} />;
}

function Finished({ preview, overridable }: { preview: Preview; overridable: boolean }) {
  return (
    <>
      <PreviewResult preview={preview} />
      {overridable && preview.brokenTests.length > 0 && <Override />}
    </>
  );
}

/** Always starts unticked: it is hidden from the form's state, which would put back an earlier tick. */
function Override() {
  return (
    <FormContext value={{ status: "idle" }}>
      <Checkbox name="override" label="Break these tests" hint="The audit log records that you chose to." />
    </FormContext>
  );
}
