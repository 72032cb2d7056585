import type { Metadata } from "next";
import type { PortalPageProps } from "@/app/_lib/portal";
import { EnrolAuthenticator } from "@/components/portal/enrol-authenticator";
import { Form } from "@/components/ui/form";
import { beginEnrolmentAction, confirmEnrolmentAction, finishEnrolmentAction } from "../actions";
import { pendingAt, startOver, StepCard } from "../step-card";
import { FinishButton } from "./finish-button";

export const metadata: Metadata = { title: "Set up two-step sign-in" };

export default async function EnrolPage(props: PortalPageProps) {
  const pending = await pendingAt("enrol");
  if (!pending) return startOver(props);
  if (pending.step === "enrolled") {
    return (
      <StepCard
        pending={pending}
        title="Two-step sign-in is on"
        description="If you did not save your recovery codes, make new ones on your account page."
      >
        <Form action={finishEnrolmentAction} submit="Continue" />
      </StepCard>
    );
  }

  const { displayName, name } = pending.portal.organization;
  return (
    <StepCard
      pending={pending}
      title="Set up two-step sign-in"
      description={`${displayName || name} requires a second step when you sign in.`}
    >
      <EnrolAuthenticator begin={beginEnrolmentAction} confirm={confirmEnrolmentAction}>
        <FinishButton />
      </EnrolAuthenticator>
    </StepCard>
  );
}
