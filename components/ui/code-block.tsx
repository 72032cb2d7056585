import type { ReactNode } from "react";
import { CopyButton } from "./copy";

export function CodeBlock({ code, title = "Code" }: { code: string; title?: string }) {
  return (
    <figure className="min-w-0 rounded-lg border bg-background">
      <figcaption className="flex items-center justify-between border-b py-0.5 pr-0.5 pl-3 text-xs font-medium text-muted">
        {title}
        <CopyButton value={code} label={`Copy ${title}`} />
      </figcaption>
      {/* Focusable, so that the keyboard can scroll it. */}
      <pre tabIndex={0} className="max-h-120 overflow-auto rounded-b-lg p-3 text-[13px] leading-6">
        <code>{code}</code>
      </pre>
    </figure>
  );
}

export function Code({ children }: { children: ReactNode }) {
  return <code className="rounded bg-subtle px-1 py-0.5 text-[0.9em] wrap-anywhere">{children}</code>;
}
