"use client";

import {
  startAuthentication,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from "@simplewebauthn/browser";
import { KeyRound } from "lucide-react";
import { useRef } from "react";
import { useFormStatus } from "react-dom";
import { Form, SubmitButton, type FormProps } from "@/components/ui/form";
import type { FormAction } from "@/lib/forms/schemas";
import { ceremony, type Begin } from "./ceremony";
import { useAutofill } from "./use-autofill";

interface PasskeyButtonProps extends Pick<FormProps<unknown>, "action" | "hidden"> {
  begin: Begin<RequestOptions>;
  /** Also offers passkeys in the page's `webauthn` field, with a new challenge this often. */
  autofillEveryMs?: number;
  primary?: boolean;
}

/** Has the browser answer a challenge with a passkey, and posts that to `action` as `answer`. */
export function PasskeyButton({ begin, action, hidden, autofillEveryMs, primary }: PasskeyButtonProps) {
  const picked = useRef<string>(undefined);
  const submit: FormAction = (state, form) => {
    const answer = picked.current;
    picked.current = undefined;
    if (!answer) return ceremony(begin, startAuthentication, action)(state, form);
    form.set("answer", answer);
    return action(state, form);
  };
  return (
    <Form action={submit} hidden={hidden}>
      <Trigger
        begin={begin}
        autofillEveryMs={autofillEveryMs}
        primary={primary}
        onPick={(answer) => (picked.current = answer)}
      />
    </Form>
  );
}

type TriggerProps = Pick<PasskeyButtonProps, "begin" | "autofillEveryMs" | "primary"> & {
  onPick: (answer: string) => void;
};

function Trigger({ begin, autofillEveryMs, primary, onPick }: TriggerProps) {
  const button = useRef<HTMLButtonElement>(null);
  const { pending } = useFormStatus();
  // A browser serves one request at a time, so the offer is withdrawn while the button's is open.
  useAutofill(pending ? undefined : autofillEveryMs, begin, (answer) => {
    onPick(answer);
    button.current?.click();
  });
  return (
    <SubmitButton ref={button} variant={primary ? "primary" : "secondary"} full>
      {!pending && <KeyRound />}
      Use a passkey
    </SubmitButton>
  );
}
