"use client";

import { useState } from "react";
import { Field, type FieldProps, useControl } from "./field";
import { useHydrated } from "./use-hydrated";

interface DateTimeFieldProps extends FieldProps {
  defaultValue?: Date | string | null;
  required?: boolean;
  disabled?: boolean;
}

function toIso(moment: Date | string | null | undefined): string {
  const date = new Date(moment ?? "");
  return Number.isNaN(date.getTime()) ? "" : date.toISOString();
}

function toWallClock(iso: string): string {
  const date = new Date(iso);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** Edited in the reader's time zone and posted as an ISO instant, or "" when empty. */
export function DateTimeField(props: DateTimeFieldProps) {
  const { frame, control, kept } = useControl(props);
  const [instant, setInstant] = useState(toIso(kept?.[0] ?? props.defaultValue));
  const hydrated = useHydrated();
  return (
    <Field {...frame}>
      <input type="hidden" name={props.name} value={instant} />
      <input
        key={String(hydrated)}
        type="datetime-local"
        max="9999-12-31T23:59"
        required={props.required}
        disabled={props.disabled || !hydrated}
        defaultValue={hydrated && instant ? toWallClock(instant) : ""}
        onChange={(event) => setInstant(toIso(event.target.value))}
        className="control"
        {...control}
      />
    </Field>
  );
}
