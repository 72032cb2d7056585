"use client";

import { type ReactNode, useRef, useState } from "react";
import { switchClass } from "@/components/ui/choice-fields";
import { Code } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import type { FormAction } from "@/lib/forms/schemas";

interface RuleSwitchProps {
  rule: string;
  active: boolean;
  action: FormAction;
  hidden: Record<string, string | number>;
  /** Shown in the dialog: what the flip would do. */
  children: ReactNode;
}

/** Flipping it asks first, since one rule can carry many people's access. */
export function RuleSwitch({ rule, active, action, hidden, children }: RuleSwitchProps) {
  const [wanted, setWanted] = useState<boolean>();
  const input = useRef<HTMLInputElement>(null);
  const position = wanted ? "on" : "off";

  function close() {
    setWanted(undefined);
    // The dialog has no trigger to hand the focus back to, and holds it until it is gone.
    requestAnimationFrame(() => input.current?.focus());
  }

  return (
    <>
      <input
        ref={input}
        type="checkbox"
        role="switch"
        aria-label={`Active: ${rule}`}
        checked={active}
        onChange={() => setWanted(!active)}
        className={`${switchClass} block`}
      />
      <ConfirmDialog
        open={wanted !== undefined}
        onOpenChange={close}
        tone="primary"
        title={`Switch this rule ${position}?`}
        description={<Code>{rule}</Code>}
        confirm={`Switch ${position}`}
        action={action}
        hidden={{ ...hidden, active: String(wanted) }}
      >
        {children}
      </ConfirmDialog>
    </>
  );
}
