"use client";

import { Plus, X } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { FieldNote, useControl } from "@/components/ui/field";
import { useField } from "@/components/ui/form-context";

interface Row {
  name: string;
  value: string;
  /** The mask that stands for a stored value. It is posted unless another is typed. */
  stored?: string;
}

const hint = "Values are stored encrypted and never shown. After a change of address they must be entered again.";

export function HeadersField({ defaultValue = [] }: { defaultValue?: { name: string; value: string }[] }) {
  const { frame, control } = useControl({ name: "headersSecret", label: "Custom headers", hint });
  // The operation knows the field by its plain name.
  const error = useField("headers").error ?? frame.error;
  const [rows, setRows] = useState<Row[]>(defaultValue.map(({ name, value }) => ({ name, value: "", stored: value })));
  const edit = (index: number, part: Partial<Row>) =>
    setRows(rows.map((row, at) => (at === index ? { ...row, ...part } : row)));
  const posted = rows.map(({ name, value, stored }) => ({ name, value: value || stored }));
  return (
    <fieldset
      data-invalid={error ? true : undefined}
      aria-describedby={control["aria-describedby"]}
      className="flex min-w-0 flex-col gap-2"
    >
      <legend className="mb-1.5 text-[13px] font-medium">{frame.label}</legend>
      {rows.map(({ name, value, stored }, index) => (
        <div key={index} className="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)_auto] items-center gap-2">
          <input
            aria-label={`Name of header ${index + 1}`}
            placeholder="Authorization"
            required
            autoComplete="off"
            value={name}
            onChange={(event) => edit(index, { name: event.target.value })}
            className="control font-mono"
          />
          <input
            aria-label={`Value of header ${index + 1}`}
            type="password"
            placeholder={stored ? "Unchanged" : "Value"}
            required={!stored}
            autoComplete="new-password"
            value={value}
            onChange={(event) => edit(index, { value: event.target.value })}
            className="control"
          />
          <Button
            variant="ghost"
            size="icon"
            aria-label={`Remove header ${index + 1}`}
            onClick={() => setRows(rows.toSpliced(index, 1))}
          >
            <X />
          </Button>
        </div>
      ))}
      <input type="hidden" name="headersSecret" value={JSON.stringify(posted)} />
      <Button className="self-start" onClick={() => setRows([...rows, { name: "", value: "" }])}>
        <Plus /> Add header
      </Button>
      <FieldNote {...frame} error={error} />
    </fieldset>
  );
}
