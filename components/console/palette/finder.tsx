"use client";

import { useQuery } from "@tanstack/react-query";
import { CornerDownLeft, LoaderCircle, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { type KeyboardEvent, useEffect, useId, useState } from "react";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Destination } from "@/lib/palette/schemas";

export interface FinderProps {
  orgId: string;
  pages: Destination[];
  search: (orgId: string, text: string) => Promise<Destination[]>;
  onLeave: () => void;
}

/** Pages are matched at once. Records follow from the server, below them, so that the choice does not move. */
export function Finder({ orgId, pages, search, onLeave }: FinderProps) {
  const router = useRouter();
  const listId = useId();
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const wanted = text.trim().toLowerCase();
  const settled = useDebounced(wanted, 120);
  const records = useQuery({
    queryKey: ["palette", orgId, wanted],
    queryFn: () => search(orgId, wanted),
    enabled: wanted !== "" && wanted === settled,
    gcTime: 0,
  });
  const searching = wanted !== "" && records.isPending;

  const found = [
    ...pages.filter(({ label, hint = "" }) => ` ${label} ${hint}`.toLowerCase().includes(` ${wanted}`)),
    ...(records.data ?? []),
  ];
  const chosen = found[active];
  const activeId = chosen && `${listId}-${active}`;
  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
  }, [activeId]);

  function go({ href }: Destination) {
    onLeave();
    router.push(href);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing || !chosen) return;
    if (event.key === "Enter") go(chosen);
    else if (event.key === "ArrowDown") setActive((active + 1) % found.length);
    else if (event.key === "ArrowUp") setActive((active + found.length - 1) % found.length);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div className="flex items-center gap-3 border-b px-4 text-muted">
        {searching ? <LoaderCircle className="animate-spin" /> : <Search />}
        <input
          role="combobox"
          aria-label="Page, user, group, role or permission"
          aria-expanded={found.length > 0}
          aria-controls={listId}
          aria-activedescendant={activeId}
          placeholder="Jump to a page, user, role or permission"
          autoComplete="off"
          spellCheck={false}
          maxLength={200}
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            setActive(0);
          }}
          onKeyDown={onKeyDown}
          className="h-12 min-w-0 flex-1 bg-transparent text-base text-foreground outline-none placeholder:text-muted"
        />
      </div>
      <div id={listId} role="listbox" aria-label="Matches" hidden={!chosen} className="scroll-py-9 overflow-y-auto p-2">
        {[...new Set(found.map(({ section }) => section))].map((section) => (
          <div key={section} role="group" aria-label={section}>
            <p aria-hidden className="px-2.5 pt-2 pb-1 text-xs text-muted">
              {section}
            </p>
            {found.map(
              (destination, index) =>
                destination.section === section && (
                  <div
                    key={destination.href}
                    id={`${listId}-${index}`}
                    role="option"
                    aria-selected={index === active}
                    onPointerMove={() => setActive(index)}
                    onClick={() => go(destination)}
                    className="flex h-10 cursor-pointer items-center gap-2 rounded-md px-2.5 aria-selected:bg-subtle sm:h-9"
                  >
                    <span className="truncate font-medium">{destination.label}</span>
                    <span className="min-w-0 flex-1 truncate text-[13px] text-muted">{destination.hint}</span>
                    {index === active && <CornerDownLeft className="text-muted" />}
                  </div>
                ),
            )}
          </div>
        ))}
      </div>
      <p role="status" className="px-4 py-8 text-center wrap-anywhere text-muted empty:p-0">
        {records.isError && "The search failed. Type again to retry."}
        {!records.isError && !chosen && (searching ? "Searching…" : `Nothing matches “${text.trim()}”.`)}
      </p>
    </>
  );
}
