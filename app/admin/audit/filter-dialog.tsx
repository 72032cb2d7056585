"use client";

import { ListFilter } from "lucide-react";
import { useRouter } from "next/navigation";
import { DateTimeField } from "@/components/ui/date-time-field";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { useHref } from "@/components/ui/list-controls";
import { Picker } from "@/components/ui/picker";
import type { FormState } from "@/lib/forms/schemas";
import type { Option } from "@/lib/lists/schemas";

interface FilterDialogProps {
  searchUsers: (text: string) => Promise<Option[]>;
  person?: Option;
  from?: string;
  to?: string;
}

/** The filters that do not fit a drop-down. Like the others, they go into the address. */
export function FilterDialog({ searchUsers, person, from, to }: FilterDialogProps) {
  const router = useRouter();
  const href = useHref();

  function apply(_: FormState, form: FormData): Promise<FormState> {
    const read = (name: string) => (form.get(name) as string | null) ?? "";
    const values = { person: read("person"), from: read("from"), to: read("to") };
    if (values.to && values.to <= values.from) {
      const message = "Choose a time after the start.";
      return Promise.resolve({ status: "error", code: "input.invalid", message, fields: { to: message }, values });
    }
    router.push(href(values));
    return Promise.resolve({ status: "ok", value: null });
  }

  const trigger = (
    <>
      <ListFilter /> Person and time
    </>
  );
  return (
    <Dialog title="Filter events" description="Times are in your own time zone." trigger={trigger}>
      <Form action={apply} submit="Apply">
        <Picker
          name="person"
          label="Person"
          hint="What they did, and what happened to their account."
          search={searchUsers}
          defaultValue={person}
        />
        <DateTimeField name="from" label="From" defaultValue={from} />
        <DateTimeField name="to" label="Before" defaultValue={to} />
      </Form>
    </Dialog>
  );
}
