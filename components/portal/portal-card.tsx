import type { ReactNode } from "react";
import { Wordmark } from "@/components/ui/wordmark";

interface PortalCardProps {
  title: string;
  description?: ReactNode;
  /** An application's or organization's name and logo, in place of ours. */
  brand?: { name: string; logo?: string | null };
  /** Goes under the card: the way to the neighbouring page. */
  footer?: ReactNode;
  children?: ReactNode;
}

export function PortalCard({ title, description, brand, footer, children }: PortalCardProps) {
  return (
    <div className="w-full max-w-sm">
      <div className="mb-8 flex justify-center text-xl">
        <Wordmark {...brand} />
      </div>
      <div className="card flex flex-col gap-5 p-6 sm:p-7">
        <div>
          <h1 className="text-lg font-semibold tracking-tight wrap-anywhere">{title}</h1>
          {description && <p className="mt-1 wrap-anywhere text-muted">{description}</p>}
        </div>
        {children}
      </div>
      {footer && <div className="mt-6 text-center text-muted">{footer}</div>}
    </div>
  );
}

/** Parts two ways of signing in. */
export function Divider({ children = "or" }: { children?: ReactNode }) {
  return (
    <p className="flex items-center gap-3 text-xs text-muted before:flex-1 before:border-t after:flex-1 after:border-t">
      {children}
    </p>
  );
}
