import type { Metadata } from "next";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { Switch } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import { searchGroupsAction, updateGroupAction } from "../../actions";
import { GroupHeader } from "../group-header";
import { openGroup, type GroupPageProps } from "../open-group";
import { DeleteGroup } from "./delete-group";

export const metadata: Metadata = { title: "Group settings" };

export default async function GroupSettingsPage(props: GroupPageProps) {
  const { ctx, actor, group, may } = await openGroup(props);
  const { id, version, parentId, parent } = group;
  const disabled = !may("group", "update");
  return (
    <>
      <GroupHeader group={group} />
      <Section
        split
        title="Settings"
        description="Renaming keeps its members and grants. New tokens carry the new name."
      >
        <Form
          action={updateGroupAction}
          hidden={{ id, version }}
          submit={disabled ? undefined : "Save"}
          success="Saved."
        >
          <fieldset disabled={disabled} className="contents">
            <FieldRow>
              <TextField name="name" label="Name" defaultValue={group.name} autoComplete="off" required />
              <TextField name="displayName" label="Display name" optional defaultValue={group.displayName} />
            </FieldRow>
            <TextField name="description" label="Description" optional defaultValue={group.description} />
            <Picker
              optional
              name="parentId"
              label="Parent group"
              hint="Places it in the tree. It gains no roles or permissions from its parent."
              search={searchGroupsAction.bind(null, group.orgId)}
              defaultValue={parentId && parent ? { id: parentId, label: parent } : null}
              exclude={[id]}
              disabled={disabled}
            />
            <Switch
              name="enabled"
              label="Enabled"
              hint="While it is off, the group neither gives nor denies anything. Its members are kept."
              defaultChecked={group.enabled}
            />
          </fieldset>
          {!disabled && <PreviewOf orgId={group.orgId} edit="update-group" />}
        </Form>
      </Section>
      {may("group", "delete") && <DeleteGroup ctx={ctx} actor={actor} group={group} />}
    </>
  );
}
