"use client";

import { type KeyboardEvent, useState } from "react";
import { Field, useControl } from "@/components/ui/field";
import type { RequestField } from "@/lib/explain/schemas";

interface SuggestFieldProps {
  field: RequestField;
  value: string;
  onChange: (value: string) => void;
}

/** Takes any text, unlike a `Picker`: a request may name what no policy does. */
export function SuggestField({ field, value, onChange }: SuggestFieldProps) {
  const { frame, control } = useControl({ name: field.name, label: field.label });
  const [open, setOpen] = useState(false);
  const [chosen, setChosen] = useState<string>();
  const options = open ? field.suggestions.filter((option) => option.value !== value) : [];
  const active = options.findIndex((option) => option.value === chosen);
  const listId = `${frame.id}-list`;

  function set(next: string, show: boolean) {
    onChange(next);
    setChosen(undefined);
    setOpen(show);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      setOpen(true);
      const next = event.key === "ArrowDown" ? (active + 1) % options.length : Math.max(active, 0) - 1;
      setChosen(options.at(next)?.value);
    } else if (event.key === "Enter") {
      set(options[active]?.value ?? value, false);
    } else if (event.key === "Escape") {
      setOpen(false);
    }
  }

  return (
    <Field {...frame}>
      <div className="relative">
        <input
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={options.length > 0}
          aria-controls={options.length > 0 ? listId : undefined}
          aria-activedescendant={active >= 0 ? `${listId}-${active}` : undefined}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          maxLength={1000}
          value={value}
          onChange={(event) => set(event.target.value, true)}
          onFocus={() => setOpen(true)}
          onClick={() => setOpen(true)}
          onBlur={() => setOpen(false)}
          onKeyDown={onKeyDown}
          className="control font-mono"
          {...control}
        />
        {options.length > 0 && (
          // Pressing in the list must not take the focus, which would close it.
          <ul
            id={listId}
            role="listbox"
            aria-label="Suggestions"
            className="popover absolute inset-x-0 top-full mt-1"
            onMouseDown={(event) => event.preventDefault()}
          >
            {options.map((option, index) => (
              <li
                key={option.value}
                id={`${listId}-${index}`}
                role="option"
                aria-selected={index === active}
                onClick={() => set(option.value, false)}
                className="flex cursor-pointer items-baseline justify-between gap-3 rounded-md px-2 py-2 hover:bg-subtle aria-selected:bg-subtle sm:py-1.5"
              >
                <span className="truncate font-mono text-[13px]">{option.value}</span>
                {option.hint && <span className="truncate text-[13px] text-muted">{option.hint}</span>}
              </li>
            ))}
          </ul>
        )}
      </div>
    </Field>
  );
}
