import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Section } from "@/components/ui/section";
import type { Model } from "@/lib/models/read-models";
import { ModelEditor, type ModelEditorProps } from "./model-editor";

interface ModelFieldsProps extends Omit<ModelEditorProps, "defaultValue"> {
  model: Partial<Model> & Pick<Model, "text">;
}

export function ModelFields({ model, ...editor }: ModelFieldsProps) {
  return (
    <>
      <Section split title="Naming" description="Renaming a model keeps its rule sets and permissions.">
        <fieldset disabled={editor.readOnly} className="flex min-w-0 flex-col gap-4">
          <FieldRow>
            <TextField name="name" label="Name" defaultValue={model.name} autoComplete="off" required />
            <TextField name="displayName" label="Display name" optional defaultValue={model.displayName} />
          </FieldRow>
          <TextField name="description" label="Description" optional defaultValue={model.description} />
        </fieldset>
      </Section>
      <Section
        title="Definition"
        description="A Casbin model.conf: r is a request, p a rule, g a role link, m says when a rule matches, and e how matches add up."
      >
        <ModelEditor defaultValue={model.text} {...editor} />
      </Section>
    </>
  );
}
