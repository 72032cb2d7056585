import type { Metadata } from "next";
import Link from "next/link";
import { PasskeyStep } from "@/app/_lib/passkeys";
import type { PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { Divider } from "@/components/portal/portal-card";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { factorsOf } from "@/lib/factors/factors-of";
import { portalPath } from "@/lib/sign-in/portal";
import { codeStepAction } from "./actions";
import { pendingAt, startOver, StepCard } from "./step-card";

export const metadata: Metadata = { title: "Two-step sign-in" };

export default async function SecondStepPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const pending = await pendingAt("second-step");
  if (!pending) return startOver(props);

  const factors = await factorsOf(ctx.db, pending.user.id);
  const description = factors.authenticator
    ? "Enter the six-digit code that your authenticator app shows."
    : "Use your passkey to finish signing in.";
  return (
    <StepCard pending={pending} title="Confirm it is you" description={description}>
      {factors.authenticator && (
        <Form action={codeStepAction} submit="Continue">
          <TextField
            name="code"
            label="Code from the app"
            autoComplete="one-time-code"
            inputMode="numeric"
            autoFocus
            required
          />
        </Form>
      )}
      {factors.authenticator && factors.passkeys > 0 && <Divider />}
      {factors.passkeys > 0 && <PasskeyStep primary={!factors.authenticator} />}
      <p className="text-center text-[13px] text-muted">
        Lost your device?{" "}
        {factors.recoveryCodesLeft > 0 ? (
          <Link className="link" href={portalPath(pending.portal, "/two-step/recovery")}>
            Use a recovery code
          </Link>
        ) : (
          "Ask an admin to reset your two-step sign-in."
        )}
      </p>
    </StepCard>
  );
}
