import Link from "next/link";
import type { ReactNode } from "react";

export function Stat({ label, value, href, icon }: { label: string; value: number; href: string; icon: ReactNode }) {
  return (
    <Link href={href} className="card grid gap-2 p-4 hover:border-border-strong sm:px-5">
      <span className="flex items-center justify-between text-[13px] font-medium text-muted">
        {label}
        {icon}
      </span>
      <span className="text-2xl font-semibold tracking-tight tabular-nums">{value.toLocaleString("en")}</span>
    </Link>
  );
}
