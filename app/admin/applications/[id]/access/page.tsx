import { searchGroupsAction } from "@/app/admin/groups/actions";
import { searchRolesAction } from "@/app/admin/roles/actions";
import { Alert } from "@/components/ui/alert";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import type { Reference } from "@/lib/roles/schemas";
import { updateGateAction } from "../../actions";
import { EditForm } from "../edit-form";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";

const options = (references: Reference[]) => references.map(({ id, name }) => ({ id, label: name }));

export default async function AccessPage(props: ApplicationPageProps) {
  const { application, editable } = await viewedApplication(props);
  const { orgId, orgName, restricted, requiredGroups, requiredRoles } = application;
  if (application.name === BUILT_IN_APPLICATION) {
    return (
      <Alert>Owners sign in through the portal&apos;s own application, so it cannot require a group or role.</Alert>
    );
  }
  return (
    <Section
      split
      title="Who may sign in"
      description="Any one of these groups or roles is enough. With none, everyone in the organization may."
    >
      {!restricted && <Alert>Everyone in {orgName} may sign in.</Alert>}
      {restricted && requiredGroups.length + requiredRoles.length === 0 && (
        <Alert tone="warning">
          Nobody can sign in: the groups and roles it required are gone. Choose others, or save with none to let
          everyone in.
        </Alert>
      )}
      <EditForm action={updateGateAction} application={application} editable={editable}>
        <Picker
          multiple
          name="groupIds"
          label="Required groups"
          search={searchGroupsAction.bind(null, orgId)}
          defaultValue={options(requiredGroups)}
        />
        <Picker
          multiple
          name="roleIds"
          label="Required roles"
          search={searchRolesAction.bind(null, orgId)}
          defaultValue={options(requiredRoles)}
        />
      </EditForm>
    </Section>
  );
}
