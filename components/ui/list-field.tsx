"use client";

import clsx from "clsx";
import { type ClipboardEvent, type KeyboardEvent, useRef, useState } from "react";
import { Chip, ChipBox, chipInput } from "./chips";
import { Field, type FieldProps, useControl } from "./field";

interface ListFieldProps extends FieldProps {
  defaultValue?: readonly string[];
  placeholder?: string;
  mono?: boolean;
  disabled?: boolean;
}

/** A list of strings. Enter adds one, pasting adds one a line, and text still being typed is posted too. */
export function ListField(props: ListFieldProps) {
  const { name, defaultValue = [], placeholder = "Type, then press Enter", mono, disabled } = props;
  const { frame, control, kept } = useControl(props);
  const [items, setItems] = useState([...new Set(kept?.filter(Boolean) ?? defaultValue)]);
  const [draft, setDraft] = useState("");
  const input = useRef<HTMLInputElement>(null);
  const typed = draft.trim();

  function add(text: string) {
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    setItems([...new Set([...items, ...lines.filter(Boolean)])]);
    setDraft("");
  }

  function remove(item: string | undefined) {
    setItems(items.filter((other) => other !== item));
    input.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Backspace" && !draft && !event.repeat) remove(items.at(-1));
    if (event.key !== "Enter" || !typed || event.nativeEvent.isComposing) return;
    event.preventDefault();
    add(draft);
  }

  function onPaste(event: ClipboardEvent) {
    const text = event.clipboardData.getData("text");
    if (!/[\r\n]/.test(text)) return;
    event.preventDefault();
    add(draft + text);
  }

  return (
    <Field {...frame}>
      <ChipBox>
        {items.map((item) => (
          <Chip
            key={item}
            name={name}
            value={item}
            label={item}
            mono={mono}
            onRemove={disabled ? undefined : () => remove(item)}
          />
        ))}
        {typed && !items.includes(typed) && <input type="hidden" name={name} value={typed} />}
        <input
          ref={input}
          value={draft}
          disabled={disabled}
          placeholder={items.length ? undefined : placeholder}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          enterKeyHint="enter"
          onChange={(event) => setDraft(event.target.value)}
          onKeyDown={onKeyDown}
          onPaste={onPaste}
          className={clsx(chipInput, mono && draft && "font-mono")}
          {...control}
        />
      </ChipBox>
    </Field>
  );
}
