import type { ReactNode } from "react";
import { Form, type FormProps } from "@/components/ui/form";
import type { ApplicationView } from "@/lib/applications/read-applications";

export interface Editing {
  application: ApplicationView;
  editable: boolean;
}

type EditFormProps = Editing & Pick<FormProps<unknown>, "action"> & { children: ReactNode };

/** Saves part of an application, or only shows it to someone who may not. */
export function EditForm({ application: { id, version }, editable, action, children }: EditFormProps) {
  return (
    <Form action={action} hidden={{ id, version }} submit={editable ? "Save" : undefined} success="Saved.">
      <fieldset disabled={!editable} className="contents">
        {children}
      </fieldset>
    </Form>
  );
}
