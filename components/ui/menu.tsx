"use client";

import clsx from "clsx";
import { Check, Ellipsis } from "lucide-react";
import Link from "next/link";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";
import { buttonClass } from "./button";

const item =
  "flex h-9 cursor-pointer items-center gap-2 rounded-md px-2 outline-none select-none data-highlighted:bg-subtle sm:h-8";

interface MenuProps {
  /** Names the button for screen readers. */
  label: string;
  /** The button's content and classes; three dots unless given. */
  trigger?: ReactNode;
  triggerClassName?: string;
  align?: "start" | "end";
  children: ReactNode;
}

export function Menu({ label, trigger = <Ellipsis />, triggerClassName, align = "end", children }: MenuProps) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger
        aria-label={label}
        className={triggerClassName ?? buttonClass({ variant: "ghost", size: "icon" })}
      >
        {trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={6}
          collisionPadding={8}
          className="popover max-h-[min(24rem,var(--radix-dropdown-menu-content-available-height))] max-w-72 min-w-[max(11rem,var(--radix-dropdown-menu-trigger-width))] overflow-y-auto outline-none"
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps {
  href?: string;
  onSelect?: () => void;
  tone?: "danger";
  children: ReactNode;
}

export function MenuItem({ href, onSelect, tone, children }: MenuItemProps) {
  return (
    <DropdownMenu.Item
      asChild={href !== undefined}
      onSelect={() => onSelect?.()}
      className={clsx(item, tone === "danger" ? "text-danger" : "[&>svg]:text-muted")}
    >
      {href === undefined ? children : <Link href={href}>{children}</Link>}
    </DropdownMenu.Item>
  );
}

interface MenuChoicesProps {
  label: string;
  value: string;
  choices: { value: string; label: string; icon?: ReactNode }[];
  onChange: (value: string) => void;
}

export function MenuChoices({ label, value, choices, onChange }: MenuChoicesProps) {
  return (
    <DropdownMenu.RadioGroup aria-label={label} value={value} onValueChange={onChange}>
      <DropdownMenu.Label className="px-2 py-1.5 text-xs text-muted">{label}</DropdownMenu.Label>
      {choices.map((choice) => (
        <DropdownMenu.RadioItem key={choice.value} value={choice.value} className={clsx(item, "[&>svg]:text-muted")}>
          {choice.icon}
          <span className="flex-1 truncate">{choice.label}</span>
          <DropdownMenu.ItemIndicator>
            <Check />
          </DropdownMenu.ItemIndicator>
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

export function MenuSeparator() {
  return <DropdownMenu.Separator className="-mx-1 my-1 border-t" />;
}
