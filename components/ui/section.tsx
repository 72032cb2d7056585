import clsx from "clsx";
import type { ReactNode } from "react";

interface SectionProps {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  tone?: "danger";
  /** Puts the heading beside the content on wide screens, which suits forms. */
  split?: boolean;
  /** No padding, for `Rows` that run from edge to edge. */
  flush?: boolean;
  children?: ReactNode;
}

export function Section({ title, description, actions, tone, split, flush, children }: SectionProps) {
  return (
    <section
      className={clsx(
        "card min-w-0",
        tone === "danger" && "border-danger/40",
        split && "lg:grid lg:grid-cols-[minmax(0,1fr)_minmax(0,2fr)] lg:items-start",
      )}
    >
      <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3 p-4 sm:p-5">
        <div className="min-w-0 flex-1 basis-48">
          <h2 className="text-[15px] font-semibold tracking-tight">{title}</h2>
          {description && <div className="mt-1 max-w-2xl text-[13px] leading-5 text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children && (
        <div className={clsx(flush ? "border-t" : "flex flex-col gap-4 px-4 pb-4 sm:px-5 sm:pb-5", split && "lg:pt-5")}>
          {children}
        </div>
      )}
    </section>
  );
}

/** A short list in a flush `Section`. Long ones want a `DataTable`. */
export function Rows({ children }: { children: ReactNode }) {
  return <ul className="divide-y">{children}</ul>;
}

export function Row({ children, actions }: { children: ReactNode; actions?: ReactNode }) {
  return (
    <li className="flex items-center justify-between gap-4 px-4 py-3 sm:px-5">
      <div className="min-w-0 flex-1">{children}</div>
      {actions && <div className="flex shrink-0 items-center gap-2">{actions}</div>}
    </li>
  );
}
