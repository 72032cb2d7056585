import { createContext, use } from "react";
import type { FormState } from "@/lib/forms/schemas";

export const FormContext = createContext<FormState<unknown>>({ status: "idle" });

/** Set by a `Dialog`, so that a form inside it can offer Cancel and close it on success. */
export const CloseDialogContext = createContext<(() => void) | undefined>(undefined);

interface FieldState {
  error?: string;
  /** What was posted under this name, after a refusal. Empty when nothing was, as for an unticked box. */
  kept?: string[];
}

export function useField(name: string): FieldState {
  const state = use(FormContext);
  if (state.status !== "error") return {};
  return { error: state.fields[name], kept: [state.values[name] ?? []].flat() };
}

/** What the surrounding form's action returned, once it has succeeded. */
export function useFormResult(): unknown {
  const state = use(FormContext);
  return state.status === "ok" ? state.value : undefined;
}
