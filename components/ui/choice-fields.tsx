"use client";

import clsx from "clsx";
import type { ComponentProps } from "react";
import { FieldNote, type FieldProps, useControl } from "./field";
import type { Choice } from "./fields";

type ToggleProps = FieldProps &
  Pick<ComponentProps<"input">, "defaultChecked" | "disabled" | "required" | "onChange" | "value">;

const tick = "accent-foreground mt-0.5 size-4 shrink-0";
export const switchClass = clsx(
  "bg-muted/70 checked:bg-foreground h-5 w-9 shrink-0 cursor-pointer appearance-none rounded-full p-0.5 disabled:opacity-50",
  "before:bg-surface before:block before:size-4 before:rounded-full before:transition-transform checked:before:translate-x-4",
);

function Toggle({ role, defaultChecked, ...props }: ToggleProps & { role?: "switch" }) {
  const { frame, control, kept, rest } = useControl(props);
  return (
    <div className="flex items-start gap-3">
      <input
        type="checkbox"
        role={role}
        name={props.name}
        defaultChecked={kept ? kept.includes(String(props.value ?? "on")) : defaultChecked}
        className={role ? switchClass : tick}
        {...control}
        {...rest}
      />
      <div className="min-w-0">
        <label htmlFor={frame.id} className="font-medium">
          {frame.label}
        </label>
        <FieldNote {...frame} />
      </div>
    </div>
  );
}

/** Posts "on" (or its `value`) when ticked, and nothing otherwise. */
export function Checkbox(props: ToggleProps) {
  return <Toggle {...props} />;
}

export function Switch(props: ToggleProps) {
  return <Toggle role="switch" {...props} />;
}

interface CardsProps extends FieldProps {
  options: readonly Choice[];
  defaultValue?: string | readonly string[];
  disabled?: boolean;
  columns?: 1 | 2;
}

function Cards({ type, ...props }: CardsProps & { type: "radio" | "checkbox" }) {
  const { frame, control, kept } = useControl(props);
  const chosen = kept ?? [props.defaultValue ?? []].flat();
  return (
    <fieldset
      disabled={props.disabled}
      data-invalid={control["aria-invalid"]}
      aria-describedby={control["aria-describedby"]}
      className="flex min-w-0 flex-col gap-1.5"
    >
      <legend className={frame.hideLabel ? "sr-only" : "mb-1.5 text-[13px] font-medium"}>{frame.label}</legend>
      <div className={clsx("grid gap-2", props.columns !== 1 && "sm:grid-cols-2")}>
        {props.options.map(({ value, label, description, disabled }) => (
          <label
            key={value}
            className="flex gap-2.5 rounded-lg border border-border-strong bg-field p-3 has-checked:border-foreground has-enabled:cursor-pointer has-disabled:opacity-60"
          >
            <input
              type={type}
              name={props.name}
              value={value}
              disabled={disabled}
              defaultChecked={chosen.includes(value)}
              className={tick}
            />
            <span className="grid min-w-0 content-start gap-0.5">
              <span className="font-medium">{label}</span>
              {description && <span className="text-[13px] text-muted">{description}</span>}
            </span>
          </label>
        ))}
      </div>
      <FieldNote {...frame} />
    </fieldset>
  );
}

export function RadioCards(props: CardsProps) {
  return <Cards type="radio" {...props} />;
}

export function CheckboxCards(props: CardsProps) {
  return <Cards type="checkbox" {...props} />;
}
