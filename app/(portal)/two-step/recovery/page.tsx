import type { Metadata } from "next";
import Link from "next/link";
import type { PortalPageProps } from "@/app/_lib/portal";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { STEP_PATHS } from "@/lib/sign-in/pending";
import { portalPath } from "@/lib/sign-in/portal";
import { recoveryStepAction } from "../actions";
import { pendingAt, startOver, StepCard } from "../step-card";

export const metadata: Metadata = { title: "Use a recovery code" };

export default async function RecoveryStepPage(props: PortalPageProps) {
  const pending = await pendingAt("second-step");
  if (!pending) return startOver(props);
  return (
    <StepCard
      pending={pending}
      title="Use a recovery code"
      description="Each of the codes you saved works once. If you have none, ask an admin to reset your two-step sign-in."
    >
      <Form action={recoveryStepAction} submit="Continue">
        <TextField
          name="code"
          label="Recovery code"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          autoFocus
          required
        />
      </Form>
      <Link className="link self-center text-[13px]" href={portalPath(pending.portal, STEP_PATHS["second-step"])}>
        Use your device instead
      </Link>
    </StepCard>
  );
}
