"use client";

import { ListFilter } from "lucide-react";
import { useRouter } from "next/navigation";
import { type SubmitEvent, useEffect, useRef, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { useHref } from "@/components/ui/list-controls";

export interface ColumnFilter {
  /** The URL parameter. */
  name: string;
  label: string;
  value: string;
}

/** Applied on Enter and not while typing, because each search may read through millions of rules. */
export function ColumnFilters({ filters }: { filters: readonly ColumnFilter[] }) {
  const router = useRouter();
  const href = useHref();
  const [pending, startTransition] = useTransition();
  const form = useRef<HTMLFormElement>(null);

  // Follow Back and "Clear filters".
  const address = href({});
  useEffect(() => form.current?.reset(), [address]);

  function apply(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const typed = new FormData(event.currentTarget);
    const changes = Object.fromEntries(filters.map(({ name }) => [name, String(typed.get(name)).trim()]));
    startTransition(() => router.push(href(changes), { scroll: false }));
  }

  return (
    <form ref={form} role="search" aria-label="Filter rules" onSubmit={apply} className="flex flex-wrap gap-2">
      {filters.map(({ name, label, value }) => (
        <input
          key={name}
          type="search"
          name={name}
          aria-label={`Filter by ${label}`}
          placeholder={label}
          defaultValue={value}
          maxLength={200}
          autoComplete="off"
          autoCapitalize="none"
          className="control min-w-0 flex-1 basis-28"
        />
      ))}
      <Button type="submit" pending={pending}>
        {!pending && <ListFilter />} Filter
      </Button>
    </form>
  );
}
