import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { pagePortal, passOnSignedIn, pendingToken, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { PortalCard } from "@/components/portal/portal-card";
import { findPendingSignIn, STEP_PATHS, type PendingSignIn } from "@/lib/sign-in/pending";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";

/** The browser's pending sign-in, if it has one. One that waits at another step goes to that step's page. */
export async function pendingAt(step: keyof typeof STEP_PATHS): Promise<PendingSignIn | undefined> {
  const { ctx } = await visitor();
  const pending = await findPendingSignIn(ctx, await pendingToken());
  if (!pending) return undefined;
  const due = pending.step === "enrolled" ? "enrol" : pending.step;
  return due === step ? pending : redirect(portalPath(pending.portal, STEP_PATHS[due]));
}

/** For a browser with no pending sign-in. The page's own address still says where it was going. */
export async function startOver(props: PortalPageProps): Promise<ReactNode> {
  const portal = await pagePortal(props);
  await passOnSignedIn(portal);
  return (
    <PortalCard
      title="This sign-in has expired"
      description="It was left too long, or begun in another browser. Sign in again to carry on."
      brand={portalBrand(portal)}
      footer={<BackToSignIn href={portalPath(portal, "/")} />}
    />
  );
}

interface StepCardProps {
  pending: PendingSignIn;
  title: string;
  description: string;
  children: ReactNode;
}

export function StepCard({ pending: { portal, user }, ...card }: StepCardProps) {
  const footer = (
    <>
      <p className="wrap-anywhere">Signing in as {user.email ?? user.name}</p>
      <BackToSignIn href={portalPath(portal, "/")} />
    </>
  );
  return <PortalCard brand={portalBrand(portal)} footer={footer} {...card} />;
}
