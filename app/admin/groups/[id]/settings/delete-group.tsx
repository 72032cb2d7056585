import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { counted, listed } from "@/components/console/roles/wording";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Section } from "@/components/ui/section";
import { usesOfGroup } from "@/lib/groups/uses";
import { deleteGroupAction } from "../../actions";
import type { OpenGroup } from "../open-group";

export async function DeleteGroup({ ctx, actor, group }: Omit<OpenGroup, "may">) {
  if (group.hasSubgroups) {
    return <Section tone="danger" title="Delete this group" description="Move or delete its subgroups first." />;
  }
  const uses = (await usesOfGroup(ctx, actor, group.id)).map(({ kind, name }) => `the ${kind} ${name}`);
  const losses = [
    group.memberCount > 0 && `It has ${counted(group.memberCount, "member")}.`,
    uses.length > 0 && `It is taken out of ${listed(uses)}, so what they allow or deny through it ends at once.`,
  ].filter(Boolean);
  return (
    <Section
      tone="danger"
      title="Delete this group"
      description="Its members' accounts stay."
      actions={
        <ConfirmDialog
          trigger="Delete"
          title={`Delete ${group.name}?`}
          description={losses.join(" ") || "It has no members, and nothing names it."}
          confirm="Delete group"
          typedName={losses.length > 0 ? group.name : undefined}
          action={deleteGroupAction}
          hidden={{ id: group.id }}
        >
          <PreviewOf atOnce orgId={group.orgId} edit="delete-group" />
        </ConfirmDialog>
      }
    />
  );
}
