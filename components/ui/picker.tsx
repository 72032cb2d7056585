"use client";

import { useQuery } from "@tanstack/react-query";
import { ChevronsUpDown, LoaderCircle } from "lucide-react";
import { type KeyboardEvent, useEffect, useRef, useState } from "react";
import type { Option } from "@/lib/lists/schemas";
import { Button } from "./button";
import { Chip, ChipBox, chipInput } from "./chips";
import { Field, type FieldProps, useControl } from "./field";
import { useDebounced } from "./use-debounced";

interface PickerProps extends FieldProps {
  /** A server action. It is also called with "", for the first suggestions. */
  search: (text: string) => Promise<Option[]>;
  multiple?: boolean;
  defaultValue?: Option | readonly Option[] | null;
  /** Ids never to offer, such as the record being edited. */
  exclude?: readonly string[];
  placeholder?: string;
  disabled?: boolean;
  onChange?: (chosen: Option[]) => void;
}

/** A combobox that searches the server, and posts the id of each choice under `name`. */
export function Picker(props: PickerProps) {
  const { name, search, multiple, exclude = [], placeholder = "Search…", disabled } = props;
  const { frame, control } = useControl(props);
  const [chosen, setChosen] = useState<Option[]>([props.defaultValue ?? []].flat());
  const [text, setText] = useState("");
  const [open, setOpen] = useState(false);
  const [cursor, setCursor] = useState(0);
  const input = useRef<HTMLInputElement>(null);

  const wanted = useDebounced(text.trim(), 150);
  const found = useQuery({
    queryKey: ["picker", frame.id, wanted],
    queryFn: () => search(wanted),
    enabled: open,
    gcTime: 0,
  });
  // Results for earlier text are never offered, so a quick Enter cannot pick the wrong thing.
  const loading = found.isPending || wanted !== text.trim();
  const taken = new Set([...exclude, ...chosen.map(({ id }) => id)]);
  const options = open && !loading ? (found.data ?? []).filter(({ id }) => !taken.has(id)) : [];
  const active = Math.min(cursor, options.length - 1);
  const listId = `${frame.id}-list`;

  const popover = useRef<HTMLDivElement>(null);
  useEffect(() => {
    popover.current?.scrollIntoView({ block: "nearest" });
  }, [open, loading]);

  function update(next: Option[]) {
    setChosen(next);
    props.onChange?.(next);
    input.current?.focus();
  }

  function type(next: string, show: boolean) {
    setText(next);
    setCursor(0);
    setOpen(show);
  }

  function pick(option: Option) {
    update(multiple ? [...chosen, option] : [option]);
    type("", false);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const next = options.length && (active + (event.key === "ArrowDown" ? 1 : -1) + options.length) % options.length;
      setOpen(true);
      setCursor(next);
      document.getElementById(`${listId}-${next}`)?.scrollIntoView({ block: "nearest" });
    } else if (event.key === "Enter" && open) {
      event.preventDefault();
      if (options[active]) pick(options[active]);
      else if (found.isError) void found.refetch();
    } else if (event.key === "Escape") {
      type("", false);
    } else if (event.key === "Backspace" && !text && !event.repeat) {
      update(chosen.slice(0, -1));
    }
  }

  return (
    <Field {...frame}>
      <div className="relative">
        <ChipBox>
          {chosen.map((option) => (
            <Chip
              key={option.id}
              name={name}
              value={option.id}
              label={option.label}
              onRemove={disabled ? undefined : () => update(chosen.filter((other) => other !== option))}
            />
          ))}
          <input
            ref={input}
            role="combobox"
            aria-autocomplete="list"
            aria-expanded={open}
            aria-controls={open ? listId : undefined}
            aria-activedescendant={active >= 0 ? `${listId}-${active}` : undefined}
            autoComplete="off"
            spellCheck={false}
            value={text}
            disabled={disabled}
            placeholder={chosen.length ? undefined : placeholder}
            onChange={(event) => type(event.target.value, true)}
            onClick={() => setOpen(true)}
            onBlur={() => type("", false)}
            onKeyDown={onKeyDown}
            className={`${chipInput} pr-7`}
            {...control}
          />
        </ChipBox>
        <ChevronsUpDown className="pointer-events-none absolute inset-y-0 right-3 my-auto text-muted" />
        {open && (
          // Pressing in the list must not take the focus, which would close it.
          <div
            ref={popover}
            className="popover absolute inset-x-0 top-full mt-1 scroll-mb-4"
            onMouseDown={(event) => event.preventDefault()}
          >
            <ul
              id={listId}
              role="listbox"
              aria-label="Suggestions"
              aria-busy={loading}
              className="max-h-60 overflow-y-auto"
            >
              {options.map((option, index) => (
                <li
                  key={option.id}
                  id={`${listId}-${index}`}
                  role="option"
                  aria-selected={index === active}
                  onClick={() => pick(option)}
                  onMouseMove={() => setCursor(index)}
                  className="flex cursor-pointer items-baseline justify-between gap-3 rounded-md px-2 py-2 aria-selected:bg-subtle sm:py-1.5"
                >
                  <span className="truncate">{option.label}</span>
                  {option.hint && <span className="truncate text-[13px] text-muted">{option.hint}</span>}
                </li>
              ))}
            </ul>
            <div
              aria-live="polite"
              className="flex min-h-8 items-center gap-2 px-2 wrap-anywhere text-muted empty:hidden"
            >
              {options.length === 0 && (
                <NoOptions
                  loading={loading}
                  text={wanted}
                  retry={found.isError ? () => void found.refetch() : undefined}
                />
              )}
            </div>
          </div>
        )}
      </div>
    </Field>
  );
}

function NoOptions({ loading, text, retry }: { loading: boolean; text: string; retry?: () => void }) {
  if (loading) {
    return (
      <>
        <LoaderCircle className="animate-spin" /> Searching…
      </>
    );
  }
  if (!retry) return text ? `Nothing matches “${text}”.` : "Nothing left to choose.";
  return (
    <>
      <span className="flex-1 text-danger">The search failed.</span>
      <Button size="sm" tabIndex={-1} onClick={retry}>
        Retry
      </Button>
    </>
  );
}
