"use client";

import { type ReactNode, startTransition, useActionState } from "react";
import { Alert } from "@/components/ui/alert";
import { CopyButton } from "@/components/ui/copy";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions, SubmitButton } from "@/components/ui/form";
import { QrCode } from "@/components/ui/qr-code";
import type { AuthenticatorKey } from "@/lib/factors/schemas";
import type { FormAction, FormState } from "@/lib/forms/schemas";
import { RecoveryCodes } from "./recovery-codes";

interface EnrolAuthenticatorProps {
  begin: FormAction<AuthenticatorKey>;
  /** Takes `code`, and returns the recovery codes. They last only as long as this component stays on the page. */
  confirm: FormAction<string[]>;
  /** Shown under the recovery codes, inside the form: the way onward. */
  children?: ReactNode;
}

/** A button that asks for a key, then the key with a field for its first code, then the recovery codes. */
export function EnrolAuthenticator({ begin, confirm, children }: EnrolAuthenticatorProps) {
  const [begun, start] = useActionState<FormState<AuthenticatorKey>, FormData>(begin, { status: "idle" });
  if (begun.status !== "ok") {
    return (
      <form action={start} className="flex flex-col gap-4">
        {begun.status === "error" && <Alert tone="danger">{begun.message}</Alert>}
        <p className="text-muted">
          You need an app that makes six-digit codes, such as Google Authenticator, 1Password or Aegis.
        </p>
        <FormActions>
          <SubmitButton>Show QR code</SubmitButton>
        </FormActions>
      </form>
    );
  }

  const { secret, url } = begun.value;
  const done = (
    <>
      <RecoveryCodes />
      {children}
    </>
  );
  return (
    <Form key={secret} action={confirm} submit="Turn on" done={done}>
      <p className="text-muted">Scan this with your authenticator app, or type the key into it.</p>
      <QrCode value={url} label="QR code for your authenticator app" />
      <div role="group" aria-label="Key" className="flex items-center gap-2 rounded-lg border bg-subtle p-1 pl-3">
        <code className="flex-1 font-mono text-[13px]">{secret.replace(/.{4}(?=.)/g, "$& ")}</code>
        <CopyButton value={secret} label="Copy key" />
      </div>
      <TextField
        name="code"
        label="Code from the app"
        autoComplete="one-time-code"
        inputMode="numeric"
        autoFocus
        required
      />
      <p className="text-[13px] text-muted">
        Key not working?{" "}
        <button type="button" className="link" onClick={() => startTransition(() => start(new FormData()))}>
          Start again
        </button>
      </p>
    </Form>
  );
}
