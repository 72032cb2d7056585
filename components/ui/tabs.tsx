"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";

interface Tab {
  label: string;
  href: string;
  count?: number;
  /** Needed only where tabs differ by query; otherwise the path decides. */
  current?: boolean;
}

/** Tabs are links, so each has an address and Back works. */
export function Tabs({ tabs, label = "Sections" }: { tabs: Tab[]; label?: string }) {
  const path = usePathname();
  // The first tab's address often begins every other's, so it owns no pages below it.
  const owns = (href: string): boolean => href === path || (href !== tabs[0]?.href && path.startsWith(`${href}/`));
  return (
    <nav aria-label={label} className="flex shrink-0 flex-wrap gap-x-5 shadow-[inset_0_-1px_var(--border)]">
      {tabs.map(({ label, href, count, current = owns(href) }) => (
        <Link
          key={href}
          href={href}
          aria-current={current ? "page" : undefined}
          className="flex h-10 items-center gap-1.5 border-b-2 border-transparent font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-foreground aria-[current]:border-foreground aria-[current]:text-foreground"
        >
          {label}
          {count !== undefined && (
            <span className="rounded-full bg-subtle px-1.5 text-xs text-muted tabular-nums">
              {count.toLocaleString("en")}
            </span>
          )}
        </Link>
      ))}
    </nav>
  );
}
