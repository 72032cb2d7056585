"use client";

import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { Field, useControl } from "@/components/ui/field";
import { useDebounced } from "@/components/ui/use-debounced";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { ModelReport } from "@/lib/models/schemas";
import { CodeArea } from "./code-area";
import { IndexingStatus } from "./model-badges";

export interface ModelEditorProps {
  defaultValue: string;
  /** What the engine makes of `defaultValue`. */
  report: ModelReport;
  /** A server action, so that the engine that will decide is the one that checks. */
  inspect: (text: string) => Promise<ModelReport>;
  readOnly?: boolean;
}

const LABEL = "Model text";

/** Posts `text`, and checks it as it is typed. Without scripts it is a plain text area. */
export function ModelEditor({ defaultValue, report: first, inspect, readOnly }: ModelEditorProps) {
  const { frame, control, kept } = useControl({ name: "text", label: LABEL, hideLabel: true });
  const [text, setText] = useState(kept?.[0] ?? defaultValue);
  const hydrated = useHydrated();

  const settled = useDebounced(text, 300);
  const { data: checked, isError } = useQuery({
    queryKey: ["model-report", frame.id, settled],
    queryFn: async () => ({ text: settled, report: await inspect(settled) }),
    initialData: settled === defaultValue ? { text: settled, report: first } : undefined,
    placeholderData: (previous) => previous,
    staleTime: Infinity,
    gcTime: 0,
  });
  // A line number means nothing once the text has moved on.
  const current = checked?.text === text ? checked.report : undefined;
  // A refusal is about the text that was posted.
  const error = kept?.[0]?.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n") ? frame.error : undefined;

  return (
    <Field {...frame} error={error}>
      {hydrated ? (
        <>
          <input type="hidden" name="text" value={text} />
          <CodeArea
            defaultValue={text}
            onChange={setText}
            readOnly={readOnly}
            problem={current?.valid === false ? current : undefined}
            id={frame.id}
            label={LABEL}
            invalid={Boolean(error)}
            describedBy={error && control["aria-describedby"]}
          />
        </>
      ) : (
        <textarea
          name="text"
          defaultValue={text}
          readOnly={readOnly}
          rows={text.split("\n").length}
          spellCheck={false}
          className="control py-2 font-mono leading-6"
          {...control}
        />
      )}
      <div role="status" className="mt-1 min-h-6 text-[13px] leading-6 wrap-anywhere text-muted">
        {isError
          ? "The text could not be checked just now. Saving checks it too."
          : checked && !error && <Verdict {...checked} />}
      </div>
    </Field>
  );
}

function Verdict({ report }: { report: ModelReport }) {
  return (
    <>
      <IndexingStatus report={report} /> {report.valid ? report.reason : report.message}
    </>
  );
}
