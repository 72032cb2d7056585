import clsx from "clsx";
import type { ReactNode } from "react";

const sizes = { sm: "size-6 text-[10px]", md: "size-8 text-xs", lg: "size-11 text-base" };

function initials(name: string): string {
  const letters = name.match(/(?<![\p{L}\p{M}\p{N}])[\p{L}\p{N}]/gu) ?? ["?"];
  return letters.slice(0, 2).join("").toUpperCase();
}

export function Avatar({ name, size = "md" }: { name: string; size?: keyof typeof sizes }) {
  return (
    // Drawn by CSS, so the initials stay out of copied text.
    <span
      aria-hidden
      data-initials={initials(name)}
      className={clsx(
        "inline-grid shrink-0 place-items-center rounded-full border bg-subtle font-medium text-muted before:content-[attr(data-initials)]",
        sizes[size],
      )}
    />
  );
}

/** A name over a line of detail: the usual first cell of a list. */
export function Identity({ name, detail, avatar }: { name: string; detail?: ReactNode; avatar?: boolean }) {
  return (
    <span className="flex min-w-0 items-center gap-3">
      {avatar && <Avatar name={name} />}
      <span className="grid min-w-0">
        <span className="truncate font-medium">{name}</span>
        {detail && <span className="truncate text-[13px] font-normal text-muted">{detail}</span>}
      </span>
    </span>
  );
}
