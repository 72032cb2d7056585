import type { Metadata } from "next";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { counted } from "@/components/console/roles/wording";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import { deleteRuleSetAction, modelChoicesAction, updateRuleSetAction } from "../../actions";
import { openSet, type OpenSet, type SetPageProps } from "../open-set";
import { SetHeader } from "../set-header";

export const metadata: Metadata = { title: "Rule set settings" };

function DeleteSet({ set, kinds, apiId }: OpenSet) {
  const total = kinds.reduce((sum, { count }) => sum + count, 0);
  return (
    <Section
      tone="danger"
      title="Delete this rule set"
      description="Its rules go with it. Its model stays."
      actions={
        <ConfirmDialog
          trigger="Delete"
          title={`Delete ${set.name}?`}
          description={`This deletes ${counted(total, "rule")}, and programs that ask ${apiId} will get an error.`}
          confirm="Delete rule set"
          typedName={total > 0 ? set.name : undefined}
          action={deleteRuleSetAction}
          hidden={{ id: set.id }}
        >
          <PreviewOf atOnce orgId={set.orgId} edit="delete-rule-set" />
        </ConfirmDialog>
      }
    />
  );
}

export default async function SetSettingsPage(props: SetPageProps) {
  const open = await openSet(props);
  const { set, may } = open;
  const disabled = set.static || !may("update");
  return (
    <>
      <SetHeader open={open} />
      <Section split title="Settings" description="Programs ask for the set by name, so tell them if you rename it.">
        <Form
          action={updateRuleSetAction}
          hidden={{ id: set.id, version: set.version }}
          submit={disabled ? undefined : "Save"}
          success="Saved."
        >
          <fieldset disabled={disabled} className="contents">
            <FieldRow>
              <TextField name="name" label="Name" defaultValue={set.name} autoComplete="off" required />
              <TextField name="displayName" label="Display name" optional defaultValue={set.displayName} />
            </FieldRow>
            <TextField name="description" label="Description" optional defaultValue={set.description} />
            <Picker
              name="modelId"
              label="Model"
              hint="Another model is accepted only if every rule fits it."
              search={modelChoicesAction.bind(null, set.orgId)}
              defaultValue={{ id: set.modelId, label: set.model.name }}
              disabled={disabled}
            />
          </fieldset>
          {!disabled && <PreviewOf orgId={set.orgId} edit="update-rule-set" />}
        </Form>
      </Section>
      {may("delete") && !set.static && <DeleteSet {...open} />}
    </>
  );
}
