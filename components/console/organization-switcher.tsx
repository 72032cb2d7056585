"use client";

import { Building2, ChevronsUpDown, LoaderCircle, Search } from "lucide-react";
import { startTransition, useActionState, useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Menu, MenuChoices, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { Picker } from "@/components/ui/picker";
import type { FormAction, FormState } from "@/lib/forms/schemas";
import type { Option } from "@/lib/lists/schemas";

const box = "bg-surface flex h-9 shrink-0 items-center gap-2.5 rounded-md border px-2.5 text-left font-medium";

interface OrganizationSwitcherProps {
  current: Option;
  /** The first few. When there are more in `total`, the menu offers a search. */
  choices: Option[];
  total: number;
  action: FormAction;
  search: (text: string) => Promise<Option[]>;
}

export function OrganizationSwitcher({ current, choices, total, action, search }: OrganizationSwitcherProps) {
  const [state, dispatch, pending] = useActionState<FormState, FormData>(action, { status: "idle" });
  // Holds where the search began, so that it closes once the organization has changed.
  const [searchingFrom, setSearchingFrom] = useState<string>();
  if (searchingFrom && searchingFrom !== current.id) setSearchingFrom(undefined);

  function choose(orgId: string) {
    const form = new FormData();
    form.set("orgId", orgId);
    startTransition(() => dispatch(form));
  }

  const name = (
    <>
      {pending ? <LoaderCircle className="animate-spin text-muted" /> : <Building2 className="text-muted" />}
      <span className="flex-1 truncate">{current.label}</span>
    </>
  );
  if (total <= 1) return <p className={box}>{name}</p>;

  return (
    <>
      <Menu
        label={`Switch organization: ${current.label}`}
        align="start"
        triggerClassName={`${box} hover:bg-subtle`}
        trigger={
          <>
            {name}
            <ChevronsUpDown className="text-muted" />
          </>
        }
      >
        <MenuChoices
          label="Organizations"
          value={current.id}
          choices={choices.map(({ id, label }) => ({ value: id, label }))}
          onChange={choose}
        />
        {total > choices.length && (
          <>
            <MenuSeparator />
            <MenuItem onSelect={() => setSearchingFrom(current.id)}>
              <Search /> Find another…
            </MenuItem>
          </>
        )}
      </Menu>
      {state.status === "error" && <Alert tone="danger">{state.message}</Alert>}
      <Dialog
        title="Switch organization"
        open={searchingFrom !== undefined}
        onOpenChange={() => setSearchingFrom(undefined)}
      >
        <Form action={action} submit="Switch">
          <Picker name="orgId" label="Organization" search={search} exclude={[current.id]} />
        </Form>
      </Dialog>
    </>
  );
}
