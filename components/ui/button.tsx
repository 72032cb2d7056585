import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ComponentProps } from "react";

const variants = {
  primary: "border-transparent bg-foreground text-background hover:bg-foreground/85",
  secondary: "border-border-strong bg-surface text-foreground hover:bg-subtle",
  ghost: "border-transparent text-muted hover:bg-subtle hover:text-foreground",
  danger: "border-danger/40 bg-surface text-danger hover:bg-danger/10",
};

const sizes = { md: "h-10 px-3.5 sm:h-9", sm: "h-8 px-2.5 text-[13px]", icon: "size-8" };

export interface ButtonLook {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  /** As wide as its container. */
  full?: boolean;
  className?: string;
}

export function buttonClass({ variant = "secondary", size = "md", full, className }: ButtonLook = {}): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md border font-medium whitespace-nowrap select-none",
    "disabled:pointer-events-none disabled:opacity-50 aria-disabled:opacity-70",
    variants[variant],
    sizes[size],
    full && "w-full",
    className,
  );
}

export type ButtonProps = ComponentProps<"button"> & ButtonLook & { pending?: boolean };

export function Button({ variant, size, full, className, pending, children, ...props }: ButtonProps) {
  return (
    // A pending button is not `disabled`, which would drop the keyboard's focus.
    <button
      type="button"
      aria-disabled={pending || undefined}
      className={buttonClass({ variant, size, full, className })}
      {...props}
    >
      {pending && <LoaderCircle className="animate-spin" />}
      {children}
    </button>
  );
}

export function ButtonLink({ variant, size, full, className, ...props }: ComponentProps<typeof Link> & ButtonLook) {
  return <Link className={buttonClass({ variant, size, full, className })} {...props} />;
}
