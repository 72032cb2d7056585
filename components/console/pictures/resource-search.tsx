"use client";

import { Columns3 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useHref } from "@/components/ui/list-controls";

const LABEL = "Find or add a resource";

export function ResourceSearch({ resource }: { resource: string }) {
  const router = useRouter();
  const href = useHref();
  const apply = (text: string) => router.replace(href({ resource: text.trim(), across: "" }), { scroll: false });
  return (
    <div className="relative w-full sm:w-72">
      <Columns3 className="pointer-events-none absolute top-1/2 left-3 -translate-y-1/2 text-muted" />
      <input
        type="search"
        aria-label={LABEL}
        placeholder={LABEL}
        defaultValue={resource}
        maxLength={200}
        autoComplete="off"
        onChange={({ target }) => apply(target.value)}
        className="control pl-9"
      />
    </div>
  );
}
