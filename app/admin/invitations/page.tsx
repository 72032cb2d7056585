import { MailPlus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { InvitationStatus } from "@/components/console/invitations/invitation-status";
import { Alert } from "@/components/ui/alert";
import { BadgeList } from "@/components/ui/badge";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listInvitations, type InvitationView } from "@/lib/invitations/read-invitations";
import { listQuery } from "@/lib/lists/schemas";
import { createInvitationAction, inviteByEmailAction } from "./actions";
import { Terms } from "./terms";

export const metadata: Metadata = { title: "Invitations" };

const columns: Column<InvitationView>[] = [
  {
    header: "Invitation",
    sort: "name",
    cell: ({ email, displayName, name }) => (
      <span className="font-medium wrap-anywhere">{email || displayName || name}</span>
    ),
  },
  { header: "Status", cell: ({ status }) => <InvitationStatus status={status} /> },
  {
    header: "Seats taken",
    sort: "usedCount",
    hideBelow: "sm",
    cell: ({ usedCount, quota }) => `${usedCount} of ${quota}`,
  },
  {
    header: "Gives",
    hideBelow: "lg",
    cell: ({ groups, roles }) => <BadgeList items={[...groups, ...roles].map(({ name }) => name)} />,
  },
  {
    header: "Expires",
    sort: "expiresAt",
    hideBelow: "sm",
    cell: ({ expiresAt }) => (expiresAt ? <Time value={expiresAt} /> : "Never"),
  },
];

function NewInvitation({ orgId }: { orgId: string }) {
  return (
    <>
      <Dialog title="New invitation code" trigger="New code">
        <Form action={createInvitationAction} hidden={{ orgId }} submit="Create code">
          <FieldRow>
            <TextField name="name" label="Name" autoComplete="off" required />
            <TextField name="quota" label="Seats" type="number" min={1} defaultValue={10} required />
          </FieldRow>
          <TextField name="code" label="Code" hint="Leave it empty for a random one." autoComplete="off" optional />
          <Terms orgId={orgId} />
        </Form>
      </Dialog>
      <Dialog title="Invite by email" trigger="Invite by email" triggerLook={{ variant: "primary" }}>
        <Form action={inviteByEmailAction} hidden={{ orgId }} submit="Send invitation">
          <TextField name="email" label="Email" type="email" autoComplete="off" required />
          <Terms orgId={orgId} />
        </Form>
      </Dialog>
    </>
  );
}

export default async function InvitationsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listInvitations(ctx, actor, org.id, query));
  return (
    <>
      <PageHeader
        title="Invitations"
        description="Let people create their own accounts, with groups and roles ready for them."
        actions={!ctx.config.iam && can(ctx, actor, org.id, "invitation", "create") && <NewInvitation orgId={org.id} />}
      />
      {ctx.config.iam && <Alert tone="warning">Accounts are made at the remote IAM. Invite people there.</Alert>}
      <DataTable
        label="Invitations"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/invitations/${id}`}
        empty={{
          icon: <MailPlus />,
          title: "No invitations yet",
          description: "Mail one person a link, or make a code that a whole team can use.",
        }}
      />
    </>
  );
}
