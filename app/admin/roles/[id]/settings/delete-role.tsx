import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { counted, listed } from "@/components/console/roles/wording";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Section } from "@/components/ui/section";
import { listPermissions } from "@/lib/permissions/read-permissions";
import { names } from "@/lib/roles/links";
import { deleteRoleAction } from "../../actions";
import type { OpenRole } from "../open-role";

const NAMED = 5;

export async function DeleteRole({ ctx, actor, role }: Omit<OpenRole, "may">) {
  async function naming(effect: "allow" | "deny"): Promise<string> {
    const query = { q: "", sort: "name", page: 1, pageSize: NAMED, roleId: role.id, effect };
    const { rows, total } = await listPermissions(ctx, actor, role.orgId, query);
    return listed(names(rows), NAMED, total);
  }
  const [allows, denies] = await Promise.all([naming("allow"), naming("deny")]);
  const [included, gained] = [listed(names(role.includedRoles)), listed(names(role.includedIn))];
  const losses = [
    role.memberCount > 0 && `It is taken from ${counted(role.memberCount, "member")}.`,
    role.groups.length > 0 && `It is taken from the members of ${listed(names(role.groups))}.`,
    included && `It is taken from everyone who holds ${included}.`,
    allows && `Its holders lose what it gets from ${allows}.`,
    denies && `Its holders are no longer denied by ${denies}, and may gain access.`,
    gained && `Its holders no longer gain ${gained} through it.`,
  ].filter((loss): loss is string => Boolean(loss));

  return (
    <Section
      tone="danger"
      title="Delete this role"
      description="Its members' accounts stay."
      actions={
        <ConfirmDialog
          trigger="Delete"
          title={`Delete ${role.name}?`}
          description={
            losses.length === 0 ? (
              "Nobody holds it, and no permission names it."
            ) : (
              <ul className="grid list-disc gap-1 pl-5">
                {losses.map((loss) => (
                  <li key={loss}>{loss}</li>
                ))}
              </ul>
            )
          }
          confirm="Delete role"
          typedName={losses.length > 0 ? role.name : undefined}
          action={deleteRoleAction}
          hidden={{ id: role.id }}
        >
          <PreviewOf atOnce orgId={role.orgId} edit="delete-role" />
        </ConfirmDialog>
      }
    />
  );
}
