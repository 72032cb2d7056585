"use client";

import clsx from "clsx";
import { Fragment, type ReactNode, startTransition, type SubmitEvent } from "react";
import { use, useActionState, useEffect, useEffectEvent, useRef, useState } from "react";
import { useFormStatus } from "react-dom";
import type { FormAction, FormState } from "@/lib/forms/schemas";
import { Alert } from "./alert";
import { Button, type ButtonProps } from "./button";
import { CloseDialogContext, FormContext } from "./form-context";

export interface FormProps<T> {
  action: FormAction<T>;
  /** Posted with the fields: ids, the record's version, where to return to. */
  hidden?: Record<string, string | number | readonly string[] | null | undefined>;
  /** The label of a submit button, added after the fields. Leave it out to place your own. */
  submit?: string;
  /** Shown once the action has succeeded, unless it returns a message of its own. */
  success?: ReactNode;
  /** Takes the fields' place once the action has succeeded. A `Reveal` in it shows part of the result. */
  done?: ReactNode;
  resetOnSuccess?: boolean;
  /** Lays the fields and the button out in a row. */
  inline?: boolean;
  className?: string;
  children?: ReactNode;
}

export function Form<T>(props: FormProps<T>) {
  const { action, hidden = {}, submit, success, done, resetOnSuccess, inline, className, children } = props;
  const [state, dispatch, pending] = useActionState<FormState<T>, FormData>(action, { status: "idle" });
  const [resets, setResets] = useState(0);
  const form = useRef<HTMLFormElement>(null);
  const closeDialog = use(CloseDialogContext);

  // The fields start afresh from a newer version of the record, unless that would lose unsaved input.
  const [touched, setTouched] = useState(false);
  const version = hidden.version?.toString();
  const [shownVersion, setShownVersion] = useState(version);
  if (shownVersion !== version && !touched && !pending && state.status !== "error") setShownVersion(version);
  // Edits are posted under the version they were made on, so that they cannot overwrite a change nobody here saw.
  const posted = { ...hidden, version: shownVersion };
  const touch = () => setTouched(true);

  const settle = useEffectEvent((element: HTMLFormElement, ok: boolean) => {
    for (const input of element.querySelectorAll<HTMLInputElement>("[data-password]")) input.value = "";
    if (!ok) return focusProblem(element);
    if (resetOnSuccess) element.reset();
    if (done) element.focus();
    else if (closeDialog) closeDialog();
    // Fields that started afresh took the focus with them.
    else if (document.activeElement === document.body)
      element.querySelector<HTMLElement>("[type=submit]")?.focus({ preventScroll: true });
  });
  useEffect(() => {
    if (state.status !== "idle" && form.current) settle(form.current, state.status === "ok");
  }, [state]);

  // Left to itself React resets a form after every action, even a refused one.
  function onSubmit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    // React bubbles events through portals, so a dialog's form would submit the one behind it too.
    event.stopPropagation();
    const data = new FormData(event.currentTarget, event.nativeEvent.submitter);
    if (pending) return;
    setTouched(false);
    startTransition(() => dispatch(data));
  }

  const finished = state.status === "ok" && Boolean(done);
  const message = state.status === "ok" && (state.message ?? success);
  return (
    <FormContext value={state}>
      <form
        ref={form}
        action={dispatch}
        onSubmit={onSubmit}
        onChange={touch}
        onClick={touch}
        onKeyDown={touch}
        onReset={() => setResets(resets + 1)}
        tabIndex={finished ? -1 : undefined}
        className={clsx(
          "group/form flex gap-4 outline-none",
          inline ? "flex-wrap items-end gap-x-2 *:data-field:flex-1" : "flex-col",
          className,
        )}
      >
        {Object.entries(posted).flatMap(([name, values]) =>
          [values ?? []]
            .flat()
            .map((value, index) => <input key={name + index} type="hidden" name={name} value={value} />),
        )}
        {state.status === "error" && !pending && (
          // Where a field shows the same words, this is left to screen readers.
          <Alert
            tone="danger"
            className={clsx(
              "w-full",
              Object.values(state.fields).includes(state.message) && "group-has-data-error/form:sr-only",
            )}
          >
            {state.message}
            {state.remedy && (
              <a className="link mt-1 block w-fit" href={state.remedy.href}>
                {state.remedy.label}
              </a>
            )}
          </Alert>
        )}
        {!finished && <Fragment key={`${resets} ${shownVersion}`}>{children}</Fragment>}
        {!finished && submit && inline && <SubmitButton>{submit}</SubmitButton>}
        {message && !pending && (
          <Alert tone="success" className="w-full">
            {message}
          </Alert>
        )}
        {!finished && submit && !inline && (
          <FormActions>
            <SubmitButton>{submit}</SubmitButton>
          </FormActions>
        )}
        {finished && done}
        {finished && closeDialog && <FormActions dismiss="Done" />}
      </form>
    </FormContext>
  );
}

function focusProblem(form: HTMLFormElement) {
  const field = form.querySelector<HTMLElement>("[aria-invalid=true], [data-invalid] input");
  (field ?? form.querySelector<HTMLElement>("[data-password]"))?.focus();
  if (!field) form.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
}

/** The row of buttons that ends a form. In a dialog it adds Cancel; in the portal its buttons fill the card. */
export function FormActions({ dismiss = "Cancel", children }: { dismiss?: string; children?: ReactNode }) {
  const closeDialog = use(CloseDialogContext);
  return (
    <div
      className={clsx("flex flex-wrap items-center gap-2 pt-1 in-data-portal:*:flex-1", closeDialog && "justify-end")}
    >
      {closeDialog && <Button onClick={closeDialog}>{dismiss}</Button>}
      {children}
    </div>
  );
}

export function SubmitButton(props: ButtonProps) {
  const { pending } = useFormStatus();
  return <Button type="submit" variant="primary" pending={pending} {...props} />;
}
