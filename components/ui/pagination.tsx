import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Page } from "@/lib/lists/schemas";
import { Button, buttonClass } from "./button";
import { QueryLink } from "./list-controls";

interface PaginationProps {
  page: Page<unknown>;
  /** For a page with two lists: what this one holds, its URL parameter, and the other's, which it keeps. */
  label?: string;
  parameter?: string;
  keep?: Record<string, string>;
}

export function Pagination({ label, parameter = "page", keep, ...props }: PaginationProps) {
  const { rows, total, more, page, pageSize } = props.page;
  const turnTo = (to: number) => ({ ...keep, [parameter]: to > 1 ? String(to) : "" });
  const before = (page - 1) * pageSize;
  const [first, last, all] = [before + 1, before + rows.length, total].map((count) => count.toLocaleString("en"));
  return (
    <div className="flex min-h-8 items-center justify-between gap-4 pl-1 text-[13px] text-muted">
      <p aria-live="polite" className="tabular-nums">
        {label && `${label} `}
        {first}–{last} of {more ? `more than ${all}` : all}
      </p>
      {total > pageSize && (
        <nav aria-label={label ?? "Pages"} className="flex gap-2">
          <Step to={turnTo(page - 1)} possible={page > 1}>
            <ChevronLeft /> Previous
          </Step>
          <Step to={turnTo(page + 1)} possible={page * pageSize < total}>
            Next <ChevronRight />
          </Step>
        </nav>
      )}
    </div>
  );
}

function Step({ to, possible, children }: { to: Record<string, string>; possible: boolean; children: ReactNode }) {
  return possible ? (
    <QueryLink set={to} className={buttonClass({ size: "sm" })}>
      {children}
    </QueryLink>
  ) : (
    <Button size="sm" disabled>
      {children}
    </Button>
  );
}
