"use client";

import clsx from "clsx";
import { type ReactNode, useId } from "react";
import { useField } from "./form-context";

export interface FieldProps {
  name: string;
  label: string;
  hint?: ReactNode;
  /** Opposite the label, such as "Forgot password?". */
  aside?: ReactNode;
  /** Says so beside the label. */
  optional?: boolean;
  hideLabel?: boolean;
}

/** Joins a control to its form: spread `frame` on a `Field` and `control` on the input inside it. */
export function useControl<Props extends FieldProps>(props: Props) {
  const { name, label, hint, aside, optional, hideLabel, ...rest } = props;
  const id = useId();
  const { error, kept } = useField(name);
  return {
    kept,
    rest,
    frame: { id, label, hint, aside, optional, hideLabel, error },
    control: {
      id,
      "aria-invalid": error ? true : undefined,
      "aria-describedby": error || hint ? `${id}-note` : undefined,
    },
  };
}

type Frame = Omit<FieldProps, "name"> & { id: string; error?: string };

export function Field({ children, ...frame }: Frame & { children: ReactNode }) {
  return (
    <div data-field className="relative flex min-w-0 flex-col gap-1.5">
      <div className={frame.hideLabel ? "sr-only" : "flex gap-1.5 text-[13px]"}>
        <label htmlFor={frame.id} className="font-medium">
          {frame.label}
        </label>
        {frame.optional && <span className="text-muted">optional</span>}
      </div>
      {children}
      <FieldNote {...frame} />
      {/* After the control, so that Tab goes from one field straight to the next. */}
      {frame.aside && <div className="absolute top-0 right-0 text-[13px]">{frame.aside}</div>}
    </div>
  );
}

export function FieldNote({ id, error, hint }: Frame) {
  if (!error && !hint) return null;
  return (
    <p
      id={`${id}-note`}
      data-error={error ? "" : undefined}
      className={clsx("text-[13px] wrap-anywhere", error ? "text-danger" : "text-muted")}
    >
      {error ?? hint}
    </p>
  );
}

/** Fields side by side, where there is room. */
export function FieldRow({ children }: { children: ReactNode }) {
  return <div className="grid items-start gap-4 sm:auto-cols-fr sm:grid-flow-col">{children}</div>;
}
