"use client";

import { ChevronRight } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { FieldNote, useControl } from "@/components/ui/field";

export interface EventChoices {
  group: string;
  events: { name: string; description: string }[];
}

export function EventsField({ groups, defaultValue = [] }: { groups: EventChoices[]; defaultValue?: string[] }) {
  const { frame, control, kept } = useControl({ name: "events", label: "Events" });
  const [chosen, setChosen] = useState(new Set(kept ?? defaultValue));
  const choose = (names: string[], on: boolean) =>
    setChosen(new Set(on ? [...chosen, ...names] : [...chosen].filter((name) => !names.includes(name))));
  return (
    <fieldset
      data-invalid={control["aria-invalid"]}
      aria-describedby={control["aria-describedby"]}
      className="flex min-w-0 flex-col gap-1.5"
    >
      <legend className="mb-1.5 text-[13px] font-medium">{frame.label}</legend>
      <div className="divide-y rounded-lg border border-border-strong bg-field">
        {groups.map(({ group, events }, index) => {
          const names = events.map(({ name }) => name);
          const count = names.filter((name) => chosen.has(name)).length;
          const all = count === names.length;
          const startsOpen = defaultValue.length > 0 ? names.some((name) => defaultValue.includes(name)) : index === 0;
          return (
            <details key={group} open={startsOpen} className="group/events">
              <summary className="flex cursor-pointer items-center gap-2 px-3 py-2.5 font-medium">
                <ChevronRight className="text-muted group-open/events:rotate-90" />
                {group}
                <span className="ml-auto shrink-0 text-[13px] font-normal text-muted tabular-nums">
                  {count} of {names.length}
                </span>
              </summary>
              <div className="grid gap-3 px-3 pb-3 sm:grid-cols-2">
                {events.map(({ name, description }) => (
                  <label key={name} className="flex gap-2.5">
                    <input
                      type="checkbox"
                      name="events"
                      value={name}
                      checked={chosen.has(name)}
                      onChange={(event) => choose([name], event.target.checked)}
                      className="mt-0.5 size-4 shrink-0 accent-foreground"
                    />
                    <span className="grid min-w-0 content-start text-[13px]">
                      <span className="font-mono">{name}</span>
                      <span className="text-muted">{description}</span>
                    </span>
                  </label>
                ))}
                <Button size="sm" className="col-span-full justify-self-start" onClick={() => choose(names, !all)}>
                  {all ? "Clear" : "Select all"}
                  <span className="sr-only"> in {group}</span>
                </Button>
              </div>
            </details>
          );
        })}
      </div>
      <FieldNote {...frame} />
    </fieldset>
  );
}
