import { signedIn } from "@/app/_lib/session";
import { Alert } from "@/components/ui/alert";
import { CopyField } from "@/components/ui/copy";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import type { InvitationView } from "@/lib/invitations/read-invitations";
import { signUpLink } from "@/lib/invitations/sign-up-link";
import { sendInvitationAction } from "../actions";

export async function Share({ invitation, code }: { invitation: InvitationView; code: string }) {
  const { ctx } = await signedIn();
  const { id, email, sentAt } = invitation;
  const link = await signUpLink(ctx, ctx.db, invitation, code);
  return (
    <Section
      split
      title="Share"
      description={email ? `It works only for ${email}.` : "Anyone who has the link or the code can take a seat."}
    >
      <div className="flex flex-col gap-4">
        {link ? (
          <CopyField label="Link" value={link} />
        ) : (
          <Alert tone="warning">
            Sign-up is closed, so nobody can use it. Set the application’s sign-up to “By invitation”.
          </Alert>
        )}
        <CopyField label="Code" value={code} />
        {email && link && (
          <Form
            action={sendInvitationAction}
            hidden={{ id }}
            submit={sentAt ? "Send again" : "Send mail"}
            success="Sent."
          >
            {sentAt && (
              <p className="text-muted">
                Mailed <Time value={sentAt} />. Sending again ends the link in that mail.
              </p>
            )}
          </Form>
        )}
      </div>
    </Section>
  );
}
