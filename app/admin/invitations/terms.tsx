import { signedIn } from "@/app/_lib/session";
import { searchGroupsAction } from "@/app/admin/groups/actions";
import { searchRolesAction } from "@/app/admin/roles/actions";
import { DateTimeField } from "@/components/ui/date-time-field";
import { Picker } from "@/components/ui/picker";
import { can } from "@/lib/access/authorize";
import type { InvitationView } from "@/lib/invitations/read-invitations";
import type { Option } from "@/lib/lists/schemas";
import type { Reference } from "@/lib/roles/schemas";
import { searchApplicationsAction } from "./actions";

const WEEK_MS = 7 * 24 * 60 * 60 * 1000;

const options = (references: Reference[] = []): Option[] => references.map(({ id, name }) => ({ id, label: name }));

/** The fields that every invitation has. It offers only what this admin could assign directly. */
export async function Terms({ orgId, invitation }: { orgId: string; invitation?: InvitationView }) {
  const { ctx, actor } = await signedIn();
  const { applicationId, application } = invitation ?? {};
  return (
    <>
      {can(ctx, actor, orgId, "group", "update") && (
        <Picker
          multiple
          optional
          name="groupIds"
          label="Groups to join"
          search={searchGroupsAction.bind(null, orgId)}
          defaultValue={options(invitation?.groups)}
        />
      )}
      {can(ctx, actor, orgId, "role", "update") && (
        <Picker
          multiple
          optional
          name="roleIds"
          label="Roles to receive"
          search={searchRolesAction.bind(null, orgId)}
          defaultValue={options(invitation?.roles)}
        />
      )}
      {can(ctx, actor, orgId, "application", "read") ? (
        <Picker
          optional
          name="applicationId"
          label="Application"
          placeholder="Any whose sign-up is not closed"
          search={searchApplicationsAction.bind(null, orgId)}
          defaultValue={applicationId && application ? { id: applicationId, label: application } : null}
        />
      ) : (
        applicationId && <input type="hidden" name="applicationId" value={applicationId} />
      )}
      <DateTimeField
        optional
        name="expiresAt"
        label="Expires"
        defaultValue={invitation ? invitation.expiresAt : new Date(ctx.now().getTime() + WEEK_MS)}
      />
    </>
  );
}
