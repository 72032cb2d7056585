"use client";

import Form from "next/form";
import { useRouter } from "next/navigation";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Picker } from "@/components/ui/picker";
import type { Option } from "@/lib/lists/schemas";
import type { ReachQuestion } from "@/lib/reach/schemas";

const PAGE = "/admin/workbench/who-can";

const labels = { action: "Action", resource: "Resource", scope: "Scope" };

export function WhoCanForm({ asked, terms }: { asked: ReachQuestion; terms: Record<keyof ReachQuestion, string[]> }) {
  return (
    <Form action={PAGE} scroll={false} className="flex flex-wrap items-end gap-3">
      {(["action", "resource", "scope"] as const).map((name) => (
        <div key={name} className="min-w-0 flex-1 basis-28">
          <TextField
            name={name}
            label={labels[name]}
            defaultValue={asked[name]}
            required={name !== "scope"}
            placeholder={name === "scope" ? "None" : terms[name][0]}
            list={`${name}-terms`}
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
          />
          <datalist id={`${name}-terms`}>
            {terms[name].map((term) => (
              <option key={term} value={term} />
            ))}
          </datalist>
        </div>
      ))}
      <Button type="submit" variant="primary">
        List users
      </Button>
    </Form>
  );
}

export function WhatCanForm({ user, search }: { user?: Option; search: (text: string) => Promise<Option[]> }) {
  const router = useRouter();
  return (
    <Picker
      name="user"
      label="User"
      search={search}
      defaultValue={user}
      onChange={([chosen]) => chosen && router.push(`${PAGE}?user=${encodeURIComponent(chosen.id)}`, { scroll: false })}
    />
  );
}
