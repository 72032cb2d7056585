import { Shield } from "lucide-react";
import Link from "next/link";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { removeMembersAction, searchRolesAction } from "@/app/admin/roles/actions";
import { Identity } from "@/components/ui/avatar";
import { Badge, Status } from "@/components/ui/badge";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { Row, Rows, Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import type { HeldRole } from "@/lib/roles/roles-of-user";
import { giveRoleAction } from "../../actions";
import type { ViewedUser } from "../viewed-user";

export function ApplicationRoles({ viewed, roles }: { viewed: ViewedUser; roles: HeldRole[] }) {
  const { ctx, actor, user, label } = viewed;
  // Membership belongs to the role, so it follows the right to edit roles and not the right to edit users.
  const editable = can(ctx, actor, user.orgId, "role", "update");

  const add = (
    <Dialog trigger="Add role" title={`Give ${label} a role`}>
      <Form action={giveRoleAction} hidden={{ id: user.id }} submit="Add role">
        <Picker
          name="roleId"
          label="Role"
          search={searchRolesAction.bind(null, user.orgId)}
          exclude={roles.filter(({ via }) => !via).map(({ id }) => id)}
        />
        <PreviewOf orgId={user.orgId} edit="give-role" />
      </Form>
    </Dialog>
  );

  const remove = (role: HeldRole) => (
    <ConfirmDialog
      trigger="Remove"
      triggerLabel={`Remove ${role.name}`}
      triggerLook={{ variant: "ghost", size: "sm" }}
      title={`Remove ${role.name} from ${label}?`}
      description="They lose what it grants at once, unless another of their roles grants it too."
      confirm="Remove role"
      action={removeMembersAction}
      hidden={{ roleId: role.id, userIds: user.id }}
    >
      <PreviewOf atOnce orgId={user.orgId} edit="remove-role-members" />
    </ConfirmDialog>
  );

  return (
    <Section
      flush
      title="Application roles"
      description="What they are to your applications."
      actions={editable && add}
    >
      {roles.length === 0 ? (
        <EmptyState
          icon={<Shield />}
          title="No roles yet"
          description="A role brings every permission granted to it."
        />
      ) : (
        <Rows>
          {roles.map((role) => (
            <Row key={role.id} actions={editable && !role.via && remove(role)}>
              <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
                <Link href={`/admin/roles/${role.id}`} prefetch={false} className="min-w-0 rounded-xs hover:underline">
                  <Identity name={role.displayName || role.name} detail={role.description} />
                </Link>
                {role.via && <Badge>Through {role.via}</Badge>}
                {!role.enabled && <Status>Disabled</Status>}
              </div>
            </Row>
          ))}
        </Rows>
      )}
    </Section>
  );
}
