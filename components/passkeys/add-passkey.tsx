"use client";

import { startRegistration, type PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/browser";
import type { ReactNode } from "react";
import { RecoveryCodes } from "@/components/portal/recovery-codes";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { useFormResult } from "@/components/ui/form-context";
import type { FormAction } from "@/lib/forms/schemas";
import { ceremony, type Begin } from "./ceremony";

interface AddPasskeyProps {
  begin: Begin<PublicKeyCredentialCreationOptionsJSON>;
  /** Takes `name` and `answer`, and returns any new recovery codes. */
  action: FormAction<string[]>;
  /** Passed in, because importing it from the schemas would send zod to the sign-in page. */
  maxNameLength: number;
  /** Shown once the passkey is added, inside the form: the way onward. */
  children?: ReactNode;
}

export function AddPasskey({ begin, action, maxNameLength, children }: AddPasskeyProps) {
  return (
    <Form
      action={ceremony(begin, startRegistration, action)}
      submit="Create passkey"
      success="Passkey added."
      done={<Added>{children}</Added>}
    >
      <TextField
        name="name"
        label="Passkey name"
        hint="So that you can tell it from others."
        placeholder="Work laptop"
        maxLength={maxNameLength}
        autoComplete="off"
      />
    </Form>
  );
}

function Added({ children }: { children: ReactNode }) {
  const codes = useFormResult();
  return (
    <>
      {Array.isArray(codes) && codes.length > 0 && <RecoveryCodes />}
      {children}
    </>
  );
}
