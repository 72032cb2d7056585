import type { FormAction, FormFailure, FormState } from "@/lib/forms/schemas";

/** Asks the server for a fresh challenge. */
export type Begin<Options> = () => Promise<FormState<Options>>;

const CANCELLED = "The passkey request was cancelled or timed out. Try again.";

const PROBLEMS: Record<string, string> = {
  AbortError: CANCELLED,
  NotAllowedError: CANCELLED,
  InvalidStateError: "This device already has a passkey for your account. Use another device or security key.",
  SecurityError: "Passkeys do not work at this address. Open the portal at its public address.",
};

function failure(message: string): FormFailure {
  return { status: "error", code: "passkey.browser", message, fields: {}, values: {} };
}

/** A form action that fetches a challenge, has the browser answer it, and posts the answer with the form's fields. */
export function ceremony<Options, T>(
  begin: Begin<Options>,
  ask: (request: { optionsJSON: Options }) => Promise<object>,
  finish: FormAction<T>,
): FormAction<T> {
  return async (state, form) => {
    if (!("PublicKeyCredential" in window)) return failure("This browser has no passkeys. Use another browser.");
    const begun = await begin();
    if (begun.status !== "ok") return begun;
    try {
      form.set("answer", JSON.stringify(await ask({ optionsJSON: begun.value })));
    } catch (error) {
      const known = error instanceof Error ? PROBLEMS[error.name] : undefined;
      return failure(known ?? "The passkey did not work on this device. Try again, or use another.");
    }
    return finish(state, form);
  };
}
