"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Button, type ButtonLook } from "./button";
import { CloseDialogContext } from "./form-context";

export interface DialogProps {
  title: string;
  description?: ReactNode;
  /** The content of the button that opens it, and that button's look. */
  trigger?: ReactNode;
  triggerLook?: ButtonLook;
  /** Names the button for screen readers, where it shows only an icon or repeats in each row. */
  triggerLabel?: string;
  /** For opening it from elsewhere, such as a menu. */
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  defaultOpen?: boolean;
  wide?: boolean;
  role?: "dialog" | "alertdialog";
  children?: ReactNode;
}

/** Its content is dropped on close. A `Form` inside gains Cancel, and closes it on success unless it has a `done`. */
export function Dialog(props: DialogProps) {
  const { title, description, trigger, triggerLook, triggerLabel, wide, role = "dialog", children } = props;
  const [ownOpen, setOwnOpen] = useState(props.defaultOpen ?? false);
  const setOpen = props.onOpenChange ?? setOwnOpen;
  return (
    <Primitive.Root open={props.open ?? ownOpen} onOpenChange={setOpen}>
      {trigger && (
        <Primitive.Trigger asChild>
          <Button aria-label={triggerLabel} {...triggerLook}>
            {trigger}
          </Button>
        </Primitive.Trigger>
      )}
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 flex items-start justify-center overflow-y-auto bg-black/50 p-4 backdrop-blur-[2px] sm:pt-[12vh]">
          <Primitive.Content
            role={role}
            {...(!description && { "aria-describedby": undefined })}
            onEscapeKeyDown={keepOpenForCombobox}
            // A stray click must not throw away a half-filled form or a secret shown once.
            onInteractOutside={(event) => event.preventDefault()}
            className={clsx(
              "card relative flex w-full min-w-0 animate-appear flex-col gap-5 border-border-strong p-5 shadow-2xl outline-none sm:p-6",
              wide ? "max-w-2xl" : "max-w-md",
            )}
          >
            <div>
              <Primitive.Title className="pr-8 text-base font-semibold tracking-tight wrap-anywhere">
                {title}
              </Primitive.Title>
              {description && (
                <Primitive.Description asChild>
                  <div className="mt-1.5 wrap-anywhere text-muted">{description}</div>
                </Primitive.Description>
              )}
            </div>
            <CloseDialogContext value={() => setOpen(false)}>{children}</CloseDialogContext>
            <Primitive.Close asChild>
              <Button variant="ghost" size="icon" aria-label="Close" className="absolute top-4 right-4">
                <X />
              </Button>
            </Primitive.Close>
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** Escape closes an open picker first. */
function keepOpenForCombobox(event: KeyboardEvent) {
  if (document.activeElement?.matches("[role=combobox][aria-expanded=true]")) event.preventDefault();
}
