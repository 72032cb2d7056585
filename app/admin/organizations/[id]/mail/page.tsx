import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { FieldRow } from "@/components/ui/field";
import { PasswordField, SelectField, TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { findMailServer } from "@/lib/mail/servers";
import { removeMailServerAction, saveMailServerAction, sendTestMailAction } from "../../actions";
import { openOrganization, type OrganizationPageProps } from "../open-organization";

export const metadata: Metadata = { title: "Organization mail" };

const securities = [
  { value: "starttls", label: "STARTTLS (usually port 587)" },
  { value: "tls", label: "TLS (usually port 465)" },
  { value: "none", label: "None (only on a network you trust)" },
];

export default async function MailPage(props: OrganizationPageProps) {
  const { ctx, actor, org, may } = await openOrganization(props);
  const server = await forPage(findMailServer(ctx, actor, org.id));
  const { user } = await signedIn();
  const [orgId, editable] = [org.id, may("provider", "update")];
  return (
    <>
      <Section
        split
        title="Mail server"
        description={
          server
            ? "Its mail goes through this server. Mail to people with console roles still goes through the instance's."
            : "Its mail goes through the instance's server. Add an SMTP server to send from its own address."
        }
      >
        <Form
          action={saveMailServerAction}
          hidden={{ orgId, version: server?.version ?? 0 }}
          submit={editable ? "Save" : undefined}
          success="Saved."
        >
          <fieldset disabled={!editable} className="contents">
            <FieldRow>
              <TextField name="host" label="Host" placeholder="smtp.example.com" defaultValue={server?.host} required />
              <TextField name="port" label="Port" inputMode="numeric" defaultValue={server?.port ?? 587} required />
            </FieldRow>
            <SelectField name="security" label="Encryption" options={securities} defaultValue={server?.security} />
            <FieldRow>
              <TextField name="username" label="Username" autoComplete="off" optional defaultValue={server?.username} />
              <PasswordField
                name="password"
                label="Password"
                autoComplete="new-password"
                hint={server?.hasPassword ? "Leave it empty to keep the stored one." : undefined}
                optional
              />
            </FieldRow>
            <FieldRow>
              <TextField
                name="fromAddress"
                label="Sender's address"
                type="email"
                defaultValue={server?.fromAddress}
                required
              />
              <TextField name="fromName" label="Sender's name" optional defaultValue={server?.fromName} />
            </FieldRow>
          </fieldset>
        </Form>
      </Section>
      {server && editable && (
        <>
          <Section split title="Test" description="Sends a mail now, with the saved settings.">
            <Form
              action={sendTestMailAction}
              hidden={{ orgId }}
              submit="Send test mail"
              success="The server took the mail."
            >
              <TextField name="to" label="Send to" type="email" defaultValue={user.email ?? ""} required />
            </Form>
          </Section>
          <Section
            tone="danger"
            title="Remove this mail server"
            actions={
              <ConfirmDialog
                trigger="Remove"
                title={`Remove ${server.host}?`}
                description="The organization's mail will go through the instance's server."
                confirm="Remove mail server"
                action={removeMailServerAction}
                hidden={{ orgId }}
              />
            }
          />
        </>
      )}
    </>
  );
}
