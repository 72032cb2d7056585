"use client";

import clsx from "clsx";
import { ChevronDown, Eye, EyeOff } from "lucide-react";
import { type ComponentProps, useState } from "react";
import { Button } from "./button";
import { Field, type FieldProps, useControl } from "./field";
import { useHydrated } from "./use-hydrated";

type Native<Tag extends "input" | "textarea" | "select"> = FieldProps & Omit<ComponentProps<Tag>, "id" | "className">;

export function TextField({ mono, defaultValue, ...props }: Native<"input"> & { mono?: boolean }) {
  const { frame, control, kept, rest } = useControl(props);
  return (
    <Field {...frame}>
      <input
        name={props.name}
        defaultValue={props.value === undefined ? (kept?.[0] ?? defaultValue) : undefined}
        className={clsx("control", mono && "font-mono")}
        {...control}
        {...rest}
      />
    </Field>
  );
}

export function PasswordField(props: Native<"input">) {
  const { frame, control, rest } = useControl(props);
  const [shown, setShown] = useState(false);
  const hydrated = useHydrated();
  return (
    <Field {...frame}>
      <div className="relative">
        <input
          name={props.name}
          type={shown ? "text" : "password"}
          data-password
          autoCapitalize="none"
          spellCheck={false}
          className="control pr-10"
          {...control}
          {...rest}
        />
        {hydrated && (
          <Button
            variant="ghost"
            size="icon"
            className="absolute inset-y-0 right-0.5 my-auto"
            onClick={() => setShown(!shown)}
          >
            {shown ? <EyeOff /> : <Eye />}
            <span className="sr-only">{shown ? "Hide password" : "Show password"}</span>
          </Button>
        )}
      </div>
    </Field>
  );
}

export function TextArea({ mono, defaultValue, ...props }: Native<"textarea"> & { mono?: boolean }) {
  const { frame, control, kept, rest } = useControl(props);
  return (
    <Field {...frame}>
      <textarea
        name={props.name}
        rows={3}
        spellCheck={!mono}
        defaultValue={props.value === undefined ? (kept?.[0] ?? defaultValue) : undefined}
        className={clsx("control py-2", mono && "font-mono")}
        {...control}
        {...rest}
      />
    </Field>
  );
}

export interface Choice {
  value: string;
  label: string;
  description?: string;
  disabled?: boolean;
}

export function Select({ options, ...props }: ComponentProps<"select"> & { options: readonly Choice[] }) {
  return (
    <div className="relative">
      <select className="control appearance-none truncate pr-9" {...props}>
        {options.map(({ value, label, disabled }) => (
          <option key={value} value={value} disabled={disabled}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown className="pointer-events-none absolute inset-y-0 right-3 my-auto text-muted" />
    </div>
  );
}

export function SelectField({ defaultValue, ...props }: Native<"select"> & { options: readonly Choice[] }) {
  const { frame, control, kept, rest } = useControl(props);
  return (
    <Field {...frame}>
      <Select
        name={props.name}
        defaultValue={props.value === undefined ? (kept?.[0] ?? defaultValue) : undefined}
        {...control}
        {...rest}
      />
    </Field>
  );
}
