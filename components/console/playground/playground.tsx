"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState, useTransition } from "react";
import { type Choice, SelectField } from "@/components/ui/fields";
import { Section } from "@/components/ui/section";
import { playgroundHref, type RequestField, requestValue, type SelectorParams } from "@/lib/explain/schemas";
import { SuggestField } from "./suggest-field";

const TYPING_PAUSE_MS = 150;

interface PlaygroundProps {
  selector: SelectorParams;
  /** What can be asked. Each value is the address of its empty playground. */
  targets: Choice[];
  shapes: string[][];
  fields: RequestField[];
  /** The answer to the request in the address. */
  children: ReactNode;
}

/** Typing changes the address, and the server answers the address, so a link always shows what its sender saw. */
export function Playground({ selector, targets, shapes, fields, children }: PlaygroundProps) {
  const router = useRouter();
  const [loading, startLoading] = useTransition();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  const hrefOf = (texts: string[]) => playgroundHref(selector, texts.map(requestValue));
  const answered = fields.map(({ text }) => text);
  const [draft, setDraft] = useState<{ texts: string[]; sent: boolean }>();
  const waiting = loading || draft?.sent === false;
  // The draft stays while it means what the address does, so that JSON keeps its spacing. Following a link ends it.
  const drafting = draft?.texts.length === fields.length && (waiting || hrefOf(draft.texts) === hrefOf(answered));
  const texts = drafting ? draft.texts : answered;

  function go(href: string) {
    startLoading(() => router.replace(href, { scroll: false }));
  }

  function type(next: string[]) {
    clearTimeout(timer.current);
    setDraft({ texts: next, sent: false });
    timer.current = setTimeout(() => {
      go(hrefOf(next));
      startLoading(() => setDraft((latest) => (latest?.texts === next ? { texts: next, sent: true } : latest)));
    }, TYPING_PAUSE_MS);
  }

  function leave(href: string) {
    clearTimeout(timer.current);
    setDraft(undefined);
    go(href);
  }

  function reshape(shape: string) {
    leave(hrefOf(shape.split(", ").map((name) => texts[fields.findIndex((field) => field.name === name)] ?? "")));
  }

  const shape = fields.map(({ name }) => name).join(", ");
  const shapeNames = [...new Set([...shapes.map((names) => names.join(", ")), shape])];
  return (
    <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
      <Section title="Request" description="Answered as you type. Nothing is changed or logged.">
        <SelectField
          name="target"
          label="Ask"
          options={targets}
          value={playgroundHref(selector, [])}
          onChange={(event) => leave(event.target.value)}
        />
        {fields.map((field, index) => (
          <SuggestField
            key={field.name}
            field={field}
            value={texts[index] ?? ""}
            onChange={(text) => type(texts.with(index, text))}
          />
        ))}
        {shapeNames.length > 1 && (
          <SelectField
            name="shape"
            label="Fields"
            hint="A request with dom asks within a scope."
            options={shapeNames.map((value) => ({ value, label: value }))}
            value={shape}
            onChange={(event) => reshape(event.target.value)}
          />
        )}
      </Section>
      <div aria-busy={waiting} className="flex min-w-0 flex-col gap-6 transition-opacity aria-busy:opacity-70">
        {children}
      </div>
    </div>
  );
}
