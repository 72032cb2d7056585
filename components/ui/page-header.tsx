import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

interface PageHeaderProps {
  title: string;
  description?: ReactNode;
  /** The pages above this one. */
  breadcrumb?: { label: string; href: string }[];
  /** Before the title, such as an avatar. */
  leading?: ReactNode;
  /** After the title, such as a status. */
  badge?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, description, breadcrumb, leading, badge, actions }: PageHeaderProps) {
  return (
    <header>
      {breadcrumb && (
        <nav aria-label="Breadcrumb" className="mb-3 text-[13px] text-muted">
          <ol className="flex items-center gap-1">
            {breadcrumb.map(({ label, href }) => (
              <li key={href} className="flex shrink-0 items-center gap-1">
                <Link href={href} className="max-w-40 truncate rounded-xs hover:text-foreground">
                  {label}
                </Link>
                <ChevronRight className="size-3.5" />
              </li>
            ))}
            <li aria-current="page" className="truncate text-foreground">
              {title}
            </li>
          </ol>
        </nav>
      )}
      <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
        <div className="flex min-w-0 flex-1 basis-64 items-center gap-3">
          {leading}
          <div className="min-w-0">
            <div className="flex flex-wrap items-center gap-x-2.5 gap-y-1">
              <h1 className="text-[22px] leading-8 font-semibold tracking-tight wrap-anywhere">{title}</h1>
              {badge}
            </div>
            {description && <div className="mt-0.5 max-w-2xl wrap-anywhere text-muted">{description}</div>}
          </div>
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
    </header>
  );
}
