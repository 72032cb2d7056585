import Link from "next/link";
import { CodeField } from "@/components/portal/code-field";
import { HandoverLinks } from "@/components/portal/handover-links";
import { LinkRequestForm } from "@/components/portal/link-request-form";
import { NewAccountFields } from "@/components/portal/new-account-fields";
import { Form } from "@/components/ui/form";
import { handoverPath } from "@/lib/iam/handover";
import type { Offer } from "@/lib/iam/iam";
import { passwordHintOf } from "@/lib/passwords/rules";
import { portalParams, portalPath, type Portal } from "@/lib/sign-in/portal";
import { sendSignUpCodeAction, signUpAction } from "./actions";
import type { Invited } from "./invitation";

interface SignUpFormProps {
  portal: Portal;
  offer: Offer;
  sentTo?: string;
  invited?: Invited;
}

/** Where the IAM wants a mailed code, the address is asked for first, and comes back as `sentTo`. */
export function SignUpForm({ portal, offer, sentTo, invited }: SignUpFormProps) {
  const hidden = { ...portalParams(portal), ...(invited && { invitationCode: invited.code }) };
  if (offer.signUp === "handover") {
    return <HandoverLinks links={[{ label: "Continue to sign-up", href: handoverPath(portal, { page: "signup" }) }]} />;
  }
  if (offer.signUp === "code" && !sentTo) {
    return <LinkRequestForm action={sendSignUpCodeAction} hidden={hidden} submit="Send code" />;
  }
  return (
    <Form action={signUpAction} hidden={hidden} submit="Create account">
      {sentTo && <CodeField name="emailCode" />}
      <NewAccountFields
        email={sentTo ?? invited?.email}
        asksUsername={offer.asksUsername}
        passwordHint={passwordHintOf(portal.organization)}
      />
      {sentTo && (
        <p className="text-muted">
          No mail, or the wrong address?{" "}
          <Link className="link" href={portalPath(portal, "/signup")}>
            Start again
          </Link>
        </p>
      )}
    </Form>
  );
}
