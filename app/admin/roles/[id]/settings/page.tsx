import type { Metadata } from "next";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { searchGroupsAction } from "@/app/admin/groups/actions";
import { asOptions } from "@/components/console/roles/role-links";
import { Switch } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { ListField } from "@/components/ui/list-field";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import { searchRolesAction, updateRoleAction } from "../../actions";
import { openRole, type RolePageProps } from "../open-role";
import { RoleHeader } from "../role-header";
import { DeleteRole } from "./delete-role";

export const metadata: Metadata = { title: "Role settings" };

export default async function RoleSettingsPage(props: RolePageProps) {
  const { ctx, actor, role, may } = await openRole(props);
  const { id, name, version } = role;
  const disabled = !may("role", "update");
  return (
    <>
      <RoleHeader role={role} may={may} />
      <Section split title="Settings" description="Renaming the role keeps its members and permissions.">
        <Form
          action={updateRoleAction}
          hidden={{ id, version }}
          submit={disabled ? undefined : "Save"}
          success="Saved."
        >
          <fieldset disabled={disabled} className="contents">
            <FieldRow>
              <TextField name="name" label="Name" defaultValue={name} autoComplete="off" required />
              <TextField name="displayName" label="Display name" optional defaultValue={role.displayName} />
            </FieldRow>
            <TextField name="description" label="Description" optional defaultValue={role.description} />
            <Picker
              multiple
              optional
              name="groupIds"
              label="Groups"
              hint={`Their members hold ${name}. Members of their subgroups do not.`}
              search={searchGroupsAction.bind(null, role.orgId)}
              defaultValue={asOptions(role.groups)}
              disabled={disabled}
            />
            <Picker
              multiple
              optional
              name="includedRoleIds"
              label="Also held by these roles"
              hint={`Everyone who holds a role chosen here gains ${name} and its permissions. Members of ${name} gain nothing from it.`}
              search={searchRolesAction.bind(null, role.orgId)}
              defaultValue={asOptions(role.includedRoles)}
              exclude={[id]}
              disabled={disabled}
            />
            <ListField
              mono
              optional
              name="scopes"
              label="Scopes"
              hint="With scopes, the role counts only for requests that name one of them. Without, it counts everywhere."
              defaultValue={role.scopes}
              disabled={disabled}
            />
            <Switch
              name="enabled"
              label="Enabled"
              hint="While it is off, nobody holds this role. Its members are kept."
              defaultChecked={role.enabled}
            />
          </fieldset>
          {!disabled && <PreviewOf orgId={role.orgId} edit="update-role" />}
        </Form>
      </Section>
      {may("role", "delete") && <DeleteRole ctx={ctx} actor={actor} role={role} />}
    </>
  );
}
