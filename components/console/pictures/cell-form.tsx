"use client";

import Link from "next/link";
import { useRef, useState } from "react";
import { PreviewPanel } from "@/components/console/previews/preview-panel";
import { usePosted } from "@/components/console/previews/use-posted";
import { Form } from "@/components/ui/form";
import { ListField } from "@/components/ui/list-field";
import type { FormAction, FormFailure, FormSuccess } from "@/lib/forms/schemas";
import type { CellPreview, Mark, MatrixCell } from "@/lib/pictures/schemas";

export interface CellActions {
  save: FormAction;
  preview: (form: FormData) => Promise<FormSuccess<CellPreview> | FormFailure>;
}

export function CellForm({ roleId, cell, actions }: { roleId: string; cell: MatrixCell; actions?: CellActions }) {
  const [{ resource, marks }] = useState(cell);
  const [steps, setSteps] = useState<string[]>([]);
  const choices = marks.length > 0 && (
    <fieldset disabled={!actions} className="min-w-0">
      <legend className="mb-1.5 text-[13px] font-medium">Granted to this role</legend>
      <ul className="divide-y rounded-lg border">
        {marks.map((mark) => (
          <Choice key={mark.action} mark={mark} />
        ))}
      </ul>
    </fieldset>
  );
  if (!actions) return choices || <p className="text-muted">No permission lists this resource.</p>;

  const preview = async (form: FormData) => {
    const result = await actions.preview(form);
    setSteps(result.status === "ok" ? result.value.steps : []);
    return result;
  };
  const had = marks.filter(({ own }) => own).map(({ action }) => action);
  return (
    <Form action={actions.save} hidden={{ roleId, resource, had }} submit="Save">
      {choices}
      <ListField name="added" label={choices ? "Other actions" : "Actions"} />
      <PreviewPanel preview={preview} />
      <Steps steps={steps} />
    </Form>
  );
}

function Steps({ steps }: { steps: string[] }) {
  const list = useRef<HTMLDivElement>(null);
  // Undoing an edit asks for no new preview, which would leave the last one's steps standing.
  const edited = usePosted(list)?.edited;
  return (
    <div ref={list} hidden={!edited || steps.length === 0} className="text-[13px] wrap-anywhere">
      <p className="font-medium">Saving will</p>
      <ul className="mt-1 list-disc pl-5 text-muted">
        {steps.map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ul>
    </div>
  );
}

function Choice({ mark: { action, answer, own, sources } }: { mark: Mark }) {
  return (
    <li className="flex flex-wrap items-center justify-between gap-x-4 px-3">
      <label className="flex min-h-10 min-w-0 grow items-center gap-2.5 font-medium wrap-anywhere">
        <input type="checkbox" name="ticked" value={action} defaultChecked={own} className="size-4 accent-foreground" />
        {action}
      </label>
      <ul className="py-1.5 text-[13px] wrap-anywhere text-muted empty:hidden sm:text-right">
        {sources.map(({ id, name, denies, through }) => (
          <li key={id}>
            {denies ? "Denied by " : "Listed in "}
            <Link href={`/admin/permissions/${encodeURIComponent(id)}`} prefetch={false} className="link">
              {name}
            </Link>
            {through && `, through ${through}`}
          </li>
        ))}
        {answer === "depends" && <li>Only a real request can settle this. Try one in the playground.</li>}
        {answer === "denied" && <li>A deny wins over any grant.</li>}
      </ul>
    </li>
  );
}
