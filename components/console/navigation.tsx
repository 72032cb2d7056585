"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

interface NavigationLink {
  label: string;
  href: string;
  icon: ReactNode;
  group?: string;
}

export function Navigation({ links }: { links: NavigationLink[] }) {
  const path = usePathname();
  const isCurrent = (href: string) => path === href || (href !== "/admin" && path.startsWith(`${href}/`));
  const groups = [...new Set(links.map(({ group }) => group))];
  return (
    <nav aria-label="Console" className="flex flex-1 flex-col gap-3 overflow-y-auto">
      {groups.map((group) => (
        <div key={group ?? ""}>
          {group && <p className="mb-1 px-2.5 text-xs text-muted">{group}</p>}
          <ul className="grid gap-px">
            {links
              .filter((link) => link.group === group)
              .map(({ label, href, icon }) => (
                <li key={href}>
                  <Link
                    href={href}
                    aria-current={isCurrent(href) ? "page" : undefined}
                    className="flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium text-foreground/75 -outline-offset-2 hover:bg-subtle hover:text-foreground aria-[current]:bg-foreground/8 aria-[current]:text-foreground lg:h-7"
                  >
                    {icon}
                    {label}
                  </Link>
                </li>
              ))}
          </ul>
        </div>
      ))}
    </nav>
  );
}
