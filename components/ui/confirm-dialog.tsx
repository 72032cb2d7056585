"use client";

import { type ReactNode, useState } from "react";
import { Dialog, type DialogProps } from "./dialog";
import { TextField } from "./fields";
import { Form, FormActions, type FormProps, SubmitButton } from "./form";

interface Confirmation {
  /** The button that goes ahead, named for what it does: "Delete role". */
  confirm: string;
  /** For grave cases: a name that has to be typed first. It is posted as `confirmation`. */
  typedName?: string;
  tone?: "danger" | "primary";
}

type ConfirmDialogProps<T> = Omit<DialogProps, "role"> &
  Pick<FormProps<T>, "action" | "hidden" | "done"> &
  Confirmation & { description: ReactNode };

/** Asks, then runs `action`. It stays open, showing any refusal, until the action succeeds. */
export function ConfirmDialog<T>(props: ConfirmDialogProps<T>) {
  const { action, hidden, done, confirm, typedName, tone = "danger", children, ...dialog } = props;
  return (
    <Dialog role="alertdialog" triggerLook={{ variant: tone === "danger" ? "danger" : "secondary" }} {...dialog}>
      <Form action={action} hidden={hidden} done={done}>
        {children}
        <Confirm confirm={confirm} typedName={typedName} tone={tone} />
      </Form>
    </Dialog>
  );
}

function Confirm({ confirm, typedName, tone }: Confirmation) {
  const [typed, setTyped] = useState("");
  return (
    <>
      {typedName && (
        <TextField
          name="confirmation"
          label={`Type ${typedName} to confirm`}
          autoComplete="off"
          autoCapitalize="none"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <FormActions>
        <SubmitButton variant={tone} disabled={Boolean(typedName) && typed.trim() !== typedName}>
          {confirm}
        </SubmitButton>
      </FormActions>
    </>
  );
}
