import { FolderTree } from "lucide-react";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { joinGroupAction, removeGroupMembersAction, searchGroupsAction } from "@/app/admin/groups/actions";
import { Identity } from "@/components/ui/avatar";
import { Status } from "@/components/ui/badge";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { Row, Rows, Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { groupsOfUser } from "@/lib/groups/members";
import type { Group } from "@/lib/groups/read-groups";
import type { ViewedUser } from "../viewed-user";

export async function UserGroups({ viewed: { ctx, actor, user, label } }: { viewed: ViewedUser }) {
  const groups = await forPage(groupsOfUser(ctx, actor, user.id));
  const editable = can(ctx, actor, user.orgId, "group", "update");

  const add = (
    <Dialog trigger="Add to group" title={`Add ${label} to a group`}>
      <Form action={joinGroupAction} hidden={{ userId: user.id }} submit="Add member">
        <Picker
          name="groupId"
          label="Group"
          search={searchGroupsAction.bind(null, user.orgId)}
          exclude={groups.map(({ id }) => id)}
        />
        <PreviewOf orgId={user.orgId} edit="join-group" />
      </Form>
    </Dialog>
  );

  const remove = (group: Group) => (
    <ConfirmDialog
      trigger="Remove"
      triggerLabel={`Remove from ${group.name}`}
      triggerLook={{ variant: "ghost", size: "sm" }}
      title={`Remove ${label} from ${group.name}?`}
      description="They lose its roles and permissions at once, unless they have them in another way."
      confirm="Remove member"
      action={removeGroupMembersAction}
      hidden={{ groupId: group.id, userIds: user.id }}
    >
      <PreviewOf atOnce orgId={user.orgId} edit="remove-group-members" />
    </ConfirmDialog>
  );

  return (
    <Section flush title="Groups" description="The teams they belong to." actions={editable && add}>
      {groups.length === 0 ? (
        <EmptyState icon={<FolderTree />} title="In no group yet" description="A group brings the roles it holds." />
      ) : (
        <Rows>
          {groups.map((group) => (
            <Row key={group.id} actions={editable && remove(group)}>
              <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
                <Link
                  href={`/admin/groups/${group.id}`}
                  prefetch={false}
                  className="min-w-0 rounded-xs hover:underline"
                >
                  <Identity name={group.displayName || group.name} detail={group.description} />
                </Link>
                {!group.enabled && <Status>Disabled</Status>}
              </div>
            </Row>
          ))}
        </Rows>
      )}
    </Section>
  );
}
