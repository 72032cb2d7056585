"use client";

import { startTransition, useActionState, useOptimistic } from "react";
import { switchClass } from "@/components/ui/choice-fields";
import type { FormAction, FormState } from "@/lib/forms/schemas";

interface RuleSwitchProps {
  label: string;
  active: boolean;
  action: FormAction;
  hidden: Record<string, string | number>;
}

/** Saves as soon as it is flipped, and flips back if that is refused. */
export function RuleSwitch({ label, active, action, hidden }: RuleSwitchProps) {
  const [state, dispatch] = useActionState<FormState, FormData>(action, { status: "idle" });
  const [shown, show] = useOptimistic(active);

  function flip(next: boolean) {
    const form = new FormData();
    for (const [name, value] of Object.entries({ ...hidden, active: next })) form.set(name, String(value));
    startTransition(() => {
      show(next);
      dispatch(form);
    });
  }

  return (
    <div className="flex flex-col gap-1">
      <input
        type="checkbox"
        role="switch"
        aria-label={label}
        checked={shown}
        onChange={(event) => flip(event.target.checked)}
        className={switchClass}
      />
      {state.status === "error" && (
        <p role="alert" className="max-w-48 text-xs text-danger">
          {state.message}
        </p>
      )}
    </div>
  );
}
