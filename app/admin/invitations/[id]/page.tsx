import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { BadgeList } from "@/components/ui/badge";
import { Switch } from "@/components/ui/choice-fields";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DescriptionList } from "@/components/ui/description-list";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { getInvitation, type InvitationView } from "@/lib/invitations/read-invitations";
import { names } from "@/lib/roles/links";
import { deleteInvitationAction, updateInvitationAction } from "../actions";
import { Terms } from "../terms";
import { InvitationHeader } from "./invitation-header";
import { Share } from "./share";

export const metadata: Metadata = { title: "Invitation" };

function Settings({ invitation }: { invitation: InvitationView }) {
  const { id, version, orgId, name, quota, enabled } = invitation;
  return (
    <Section split title="Settings" description="Changes reach only those who have not signed up yet.">
      <Form action={updateInvitationAction} hidden={{ id, version }} submit="Save" success="Saved.">
        <FieldRow>
          <TextField name="name" label="Name" defaultValue={name} autoComplete="off" required />
          <TextField name="quota" label="Seats" type="number" min={1} defaultValue={quota} required />
        </FieldRow>
        <Terms orgId={orgId} invitation={invitation} />
        <Switch
          name="enabled"
          label="Active"
          hint="While it is off, its code and links do not work."
          defaultChecked={enabled}
        />
      </Form>
    </Section>
  );
}

function Summary({ invitation: { groups, roles, application, expiresAt } }: { invitation: InvitationView }) {
  const items = [
    { label: "Groups", value: <BadgeList items={names(groups)} max={100} /> },
    { label: "Roles", value: <BadgeList items={names(roles)} max={100} /> },
    { label: "Application", value: application ?? "Any" },
    { label: "Expires", value: expiresAt ? <Time value={expiresAt} /> : "Never" },
  ];
  return (
    <Section split title="Settings" description="Only those who could give all this themselves may edit or share it.">
      <DescriptionList items={items} />
    </Section>
  );
}

export default async function InvitationPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await signedIn();
  const invitation = await forPage(getInvitation(ctx, actor, (await params).id));
  const { id, orgId, code, status, email, name } = invitation;
  return (
    <>
      <InvitationHeader invitation={invitation} />
      {code && status === "open" && <Share invitation={invitation} code={code} />}
      {code ? <Settings invitation={invitation} /> : <Summary invitation={invitation} />}
      {can(ctx, actor, orgId, "invitation", "delete") && (
        <Section
          tone="danger"
          title="Delete this invitation"
          description="Those who have used it keep their accounts, groups and roles."
          actions={
            <ConfirmDialog
              trigger="Delete"
              title={`Delete the invitation ${email || name}?`}
              description="Its code and links stop working at once."
              confirm="Delete invitation"
              action={deleteInvitationAction}
              hidden={{ id }}
            />
          }
        />
      )}
    </>
  );
}
