"use client";

import { type ComponentProps, createContext, type ReactNode, use, useState } from "react";

interface SelectionState {
  ids: string[];
  selected: string[];
  select: (ids: string[]) => void;
}

const SelectionContext = createContext<SelectionState>({ ids: [], selected: [], select() {} });

/** Holds which of the rows in view are ticked. A row that leaves the view is dropped, so nothing unseen is acted on. */
export function Selection({ ids, children }: { ids: string[]; children: ReactNode }) {
  const [ticked, select] = useState<string[]>([]);
  const selected = ids.filter((id) => ticked.includes(id));
  if (selected.length < ticked.length) select(selected);
  return <SelectionContext value={{ ids, selected, select }}>{children}</SelectionContext>;
}

export function useSelection(): SelectionState {
  return use(SelectionContext);
}

export function SelectAll({ label }: { label: string }) {
  const { ids, selected, select } = useSelection();
  const all = selected.length === ids.length;
  return (
    <Box
      label={label}
      checked={all}
      onChange={() => select(all ? [] : ids)}
      ref={(box) => {
        if (box) box.indeterminate = !all && selected.length > 0;
      }}
    />
  );
}

export function SelectRow({ id, label }: { id: string; label: string }) {
  const { selected, select } = useSelection();
  const checked = selected.includes(id);
  const toggle = () => select(checked ? selected.filter((each) => each !== id) : [...selected, id]);
  return <Box label={label} checked={checked} onChange={toggle} />;
}

/** Lifted over the row's link, with a margin that catches near misses. */
function Box({ label, ...props }: ComponentProps<"input"> & { label: string }) {
  return (
    <label className="relative z-10 flex py-3 pr-1 pl-4">
      <input type="checkbox" className="size-4 accent-foreground" {...props} />
      <span className="sr-only">{label}</span>
    </label>
  );
}
