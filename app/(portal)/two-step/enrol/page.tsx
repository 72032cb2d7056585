import type { Metadata } from "next";
import Link from "next/link";
import { EnrolPasskey } from "@/app/_lib/passkeys";
import type { PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { EnrolAuthenticator } from "@/components/portal/enrol-authenticator";
import { Form } from "@/components/ui/form";
import { passkeysWork } from "@/lib/passkeys/relying-party";
import { STEP_PATHS } from "@/lib/sign-in/pending";
import { portalPath } from "@/lib/sign-in/portal";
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

  const { ctx } = await visitor();
  const byPasskey = passkeysWork(ctx) && (await props.searchParams).with === "passkey";
  const otherWay = portalPath(pending.portal, STEP_PATHS.enrol, byPasskey ? {} : { with: "passkey" });
  const { displayName, name } = pending.portal.organization;
  return (
    <StepCard
      pending={pending}
      title="Set up two-step sign-in"
      description={`${displayName || name} requires a second step when you sign in.`}
    >
      {byPasskey ? (
        <EnrolPasskey>
          <FinishButton />
        </EnrolPasskey>
      ) : (
        <EnrolAuthenticator begin={beginEnrolmentAction} confirm={confirmEnrolmentAction}>
          <FinishButton />
        </EnrolAuthenticator>
      )}
      {passkeysWork(ctx) && (
        // Hidden once the recovery codes are listed, which leaving the page would lose.
        <Link className="link self-center text-[13px] [form:has(ul)~&]:hidden" href={otherWay}>
          {byPasskey ? "Use an authenticator app instead" : "Use a passkey instead"}
        </Link>
      )}
    </StepCard>
  );
}
