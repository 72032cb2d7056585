"use client";

import { Check, Copy, X } from "lucide-react";
import { type ReactNode, useEffect, useId, useState } from "react";
import { Alert } from "./alert";
import { Button } from "./button";

const outcomes = {
  copied: { icon: <Check className="text-success" />, words: "Copied" },
  failed: { icon: <X className="text-danger" />, words: "The browser refused. Select the text and copy it." },
};

export function CopyButton({ value, label = "Copy" }: { value: string; label?: string }) {
  const [outcome, setOutcome] = useState<keyof typeof outcomes>();
  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(() => setOutcome(undefined), 2500);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      setOutcome("copied");
    } catch {
      // There is no clipboard on a plain-HTTP address.
      setOutcome("failed");
    }
  }

  return (
    <span className="relative flex">
      <Button variant="ghost" size="icon" title={label} onClick={copy}>
        {outcome ? outcomes[outcome].icon : <Copy />}
        <span className="sr-only">{label}</span>
      </Button>
      <span
        aria-live="polite"
        className={outcome && "popover absolute right-0 bottom-full mb-1 w-max max-w-56 px-2 text-xs"}
      >
        {outcome && outcomes[outcome].words}
      </span>
    </span>
  );
}

export function CopyField({ label, value, hint }: { label: string; value: string; hint?: ReactNode }) {
  const id = useId();
  return (
    <div className="flex flex-col gap-1.5">
      <label htmlFor={id} className="text-[13px] font-medium">
        {label}
      </label>
      <div className="relative">
        <input
          id={id}
          readOnly
          value={value}
          onFocus={(event) => event.target.select()}
          className="control truncate border-border bg-subtle pr-10 font-mono text-[13px]"
        />
        <span className="absolute inset-y-0 right-0.5 flex items-center">
          <CopyButton value={value} label={`Copy ${label}`} />
        </span>
      </div>
      {hint && <p className="text-[13px] text-muted">{hint}</p>}
    </div>
  );
}

/** A secret that is not stored readably, so this is the one chance to copy it. */
export function SecretOnce({ label, value }: { label: string; value: string }) {
  return (
    <div className="flex flex-col gap-3">
      <CopyField label={label} value={value} />
      <Alert tone="warning">Copy it now. It will not be shown again.</Alert>
    </div>
  );
}
