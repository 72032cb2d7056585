"use client";

import clsx from "clsx";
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
  // On a phone the sixth tab would be out of sight, with no hint that the row scrolls.
  const crowded = tabs.length > 5;
  return (
    <nav
      aria-label={label}
      className={clsx(
        "flex shrink-0 gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--border)]",
        crowded && "max-sm:justify-between max-sm:gap-2",
      )}
    >
      {tabs.map(({ label, href, count, current = href === path }) => (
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
