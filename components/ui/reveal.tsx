"use client";

import { CopyField, SecretOnce } from "./copy";
import { useFormResult } from "./form-context";

interface RevealProps {
  label: string;
  /** The property of the result to show. Leave it out when the result is itself the text. */
  name?: string;
  /** False for a value that can be looked up again, such as a client ID. */
  once?: boolean;
}

/** Shows text from the result of the surrounding `Form`, which holds it only until the page or dialog is left. */
export function Reveal({ label, name, once = true }: RevealProps) {
  const result = useFormResult();
  const value: unknown = name && result && typeof result === "object" ? Reflect.get(result, name) : result;
  if (typeof value !== "string") return null;
  return once ? <SecretOnce label={label} value={value} /> : <CopyField label={label} value={value} />;
}
