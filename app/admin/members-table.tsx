import { Plus, UsersRound } from "lucide-react";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { Identity } from "@/components/ui/avatar";
import { Status } from "@/components/ui/badge";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { Form, type FormProps } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import type { Member } from "@/lib/roles/members";
import { searchUsersAction } from "./users/actions";
import { userHref } from "./users/href";

const wording = {
  role: {
    joining: "Members get every permission given to this role.",
    leaving:
      "The role's permissions stop applying to them at once, unless they hold it through a group or another role.",
  },
  group: {
    joining: "Members get every role and permission given to this group.",
    leaving: "They lose its roles and permissions at once, unless they have them in another way.",
  },
};

interface MembersTableProps {
  kind: keyof typeof wording;
  of: { id: string; orgId: string; name: string };
  page: Page<Member>;
  query: ListQuery;
  editable: boolean;
  /** Both are posted `userIds`, and `roleId` or `groupId`. */
  actions: Record<"add" | "remove", FormProps<unknown>["action"]>;
}

const columns: Column<Member>[] = [
  {
    header: "Member",
    sort: "name",
    cell: ({ name, displayName }) => <Identity avatar name={displayName || name} detail={displayName && name} />,
  },
  { header: "Email", sort: "email", hideBelow: "md", cell: ({ email }) => email },
  {
    header: "Account",
    hideBelow: "sm",
    cell: ({ disabled }) => (disabled ? <Status>Disabled</Status> : <Status tone="success">Active</Status>),
  },
];

function AddMembers({ kind, of, actions }: MembersTableProps) {
  const trigger = (
    <>
      <Plus /> Add members
    </>
  );
  return (
    <Dialog title={`Add members to ${of.name}`} trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={actions.add} hidden={{ [`${kind}Id`]: of.id }} submit={`Add to ${kind}`}>
        <Picker multiple name="userIds" label="Users" search={searchUsersAction.bind(null, of.orgId)} />
        <PreviewOf orgId={of.orgId} edit={`add-${kind}-members`} />
      </Form>
    </Dialog>
  );
}

function removal({ kind, of, actions }: MembersTableProps): Column<Member> {
  return {
    header: "Remove",
    hideHeader: true,
    align: "right",
    cell: ({ id, name }) => (
      <ConfirmDialog
        trigger="Remove"
        triggerLabel={`Remove ${name}`}
        triggerLook={{ variant: "ghost", size: "sm" }}
        title={`Remove ${name} from ${of.name}?`}
        description={wording[kind].leaving}
        confirm="Remove member"
        action={actions.remove}
        hidden={{ [`${kind}Id`]: of.id, userIds: id }}
      >
        <PreviewOf atOnce orgId={of.orgId} edit={`remove-${kind}-members`} />
      </ConfirmDialog>
    ),
  };
}

/** The members of a role or a group. */
export function MembersTable(props: MembersTableProps) {
  const { kind, page, query, editable } = props;
  const add = editable && <AddMembers {...props} />;
  return (
    <DataTable
      label="Members"
      page={page}
      query={query}
      columns={editable ? [...columns, removal(props)] : columns}
      rowHref={({ id }) => userHref(id)}
      actions={add}
      empty={{ icon: <UsersRound />, title: "No members yet", description: wording[kind].joining, action: add }}
    />
  );
}
