import { FolderTree, Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { GroupTree } from "@/components/console/groups/group-tree";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Picker } from "@/components/ui/picker";
import { can } from "@/lib/access/authorize";
import { groupTree } from "@/lib/groups/read-groups";
import { createGroupAction, searchGroupsAction } from "./actions";

export const metadata: Metadata = { title: "Groups" };

function NewGroup({ orgId }: { orgId: string }) {
  const trigger = (
    <>
      <Plus /> New group
    </>
  );
  return (
    <Dialog title="New group" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createGroupAction} hidden={{ orgId }} submit="Create group">
        <TextField name="name" label="Name" hint="What tokens call it, such as sales." autoComplete="off" required />
        <TextField name="description" label="Description" optional />
        <Picker optional name="parentId" label="Parent group" search={searchGroupsAction.bind(null, orgId)} />
      </Form>
    </Dialog>
  );
}

export default async function GroupsPage() {
  const { ctx, actor, org } = await inConsole();
  const groups = await forPage(groupTree(ctx, actor, org.id));
  return (
    <>
      <PageHeader
        title="Groups"
        description="Teams and departments. What a group is given reaches its own members, not its subgroups."
        actions={can(ctx, actor, org.id, "group", "create") && <NewGroup orgId={org.id} />}
      />
      <div className="card p-2">
        {groups.length > 0 ? (
          <GroupTree label="Groups" groups={groups} />
        ) : (
          <EmptyState
            icon={<FolderTree />}
            title="No groups yet"
            description="A group can hold roles, be given permissions, and be required by an application."
          />
        )}
      </div>
    </>
  );
}
