import type { Metadata } from "next";
import Link from "next/link";
import { pageOffer } from "@/app/_lib/offer";
import { pagePortal, passOnSignedIn, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { SignInWithProviders } from "@/app/_lib/sso-buttons";
import { HandoverLinks } from "@/components/portal/handover-links";
import { PortalCard } from "@/components/portal/portal-card";
import { SetupNeeded } from "@/components/portal/setup-needed";
import { Alert } from "@/components/ui/alert";
import { sentToQuery } from "@/lib/iam/schemas";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";
import { portalProviders } from "@/lib/sso/start";
import { InvitationCodeForm, pageInvitation } from "./invitation";
import { SignUpForm } from "./sign-up-form";

export const metadata: Metadata = { title: "Create an account" };

export default async function SignUpPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  if (await awaitsSetup(ctx, portal)) return <SetupNeeded />;
  await passOnSignedIn(portal);

  const offer = await pageOffer(portal, "/signup");
  if ("problem" in offer) return offer.problem;
  const closed = offer.signUp === "closed";
  const sentTo = offer.signUp === "code" ? sentToQuery.parse(await props.searchParams).email : undefined;

  const footer = (
    <>
      Already have an account?{" "}
      <Link className="link" href={portalPath(portal, "/")}>
        Sign in
      </Link>
    </>
  );
  const card = { brand: portalBrand(portal), footer };
  const sso = { portal, providers: await portalProviders(ctx, portal, "sign-up") };
  if (closed && sso.providers.length === 0) {
    return <PortalCard title="Sign-up is closed" description="Ask an admin to make you an account." {...card} />;
  }

  const { invited, problem } = await pageInvitation(portal, props);
  if (problem || (portal.application.requireInvitation && !invited)) {
    return (
      <PortalCard title="Enter your invitation" description="Open the link you were sent, or type its code." {...card}>
        {problem && <Alert tone="danger">{problem}</Alert>}
        <InvitationCodeForm portal={portal} />
      </PortalCard>
    );
  }
  const welcome = invited && `You are invited to ${portal.organization.displayName || portal.organization.name}.`;
  return (
    <PortalCard
      title="Create an account"
      description={sentTo ? `A code is on its way to ${sentTo}.` : welcome}
      {...card}
    >
      {!closed && <SignUpForm portal={portal} offer={offer} sentTo={sentTo} invited={invited} />}
      <SignInWithProviders {...sso} invitationCode={invited?.code} divided={!closed} />
      {ctx.config.iam && !closed && !sentTo && <HandoverLinks links={offer.handovers} divided />}
    </PortalCard>
  );
}
