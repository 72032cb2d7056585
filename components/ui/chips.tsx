import clsx from "clsx";
import { X } from "lucide-react";
import type { ReactNode } from "react";

export const chipInput = "placeholder:text-muted h-7 min-w-24 flex-1 bg-transparent px-1.5 outline-none";

/** Looks like one input, and holds chips and the real input. */
export function ChipBox({ children }: { children: ReactNode }) {
  return (
    <div className="control flex flex-wrap items-center gap-1 px-1.5 py-0.75 outline-foreground has-aria-invalid:border-danger has-[input:disabled]:bg-subtle has-[input:focus]:outline-2">
      {children}
    </div>
  );
}

interface ChipProps {
  name: string;
  value: string;
  label: string;
  mono?: boolean;
  /** Left out when the field is disabled. */
  onRemove?: () => void;
}

export function Chip({ name, value, label, mono, onRemove }: ChipProps) {
  return (
    <span
      className={clsx(
        "inline-flex h-6.5 max-w-full items-center rounded border bg-subtle pl-2 text-[13px]",
        !onRemove && "pr-2",
      )}
    >
      <input type="hidden" name={name} value={value} />
      <span title={label} className={clsx("truncate", mono && "font-mono")}>
        {label}
      </span>
      {onRemove && (
        <button
          type="button"
          onClick={onRemove}
          className="relative grid size-6 shrink-0 place-items-center rounded text-muted -outline-offset-2 hover:text-foreground"
        >
          <X className="size-3.5" />
          <span className="sr-only">Remove {label}</span>
        </button>
      )}
    </span>
  );
}
