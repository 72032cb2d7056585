import type { Metadata } from "next";
import Link from "next/link";
import { pageOffer } from "@/app/_lib/offer";
import { pagePortal, passOnSignedIn, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { SignInWithProviders } from "@/app/_lib/sso-buttons";
import { HandoverLinks } from "@/components/portal/handover-links";
import { PortalCard } from "@/components/portal/portal-card";
import { SetupNeeded } from "@/components/portal/setup-needed";
import { sentToQuery } from "@/lib/iam/schemas";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";
import { portalProviders } from "@/lib/sso/start";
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
  if (closed && sso.providers.length > 0) {
    return (
      <PortalCard title="Create an account" {...card}>
        <SignInWithProviders {...sso} />
      </PortalCard>
    );
  }
  if (closed) {
    return <PortalCard title="Sign-up is closed" description="Ask an admin to make you an account." {...card} />;
  }
  return (
    <PortalCard title="Create an account" description={sentTo && `A code is on its way to ${sentTo}.`} {...card}>
      <SignUpForm portal={portal} offer={offer} sentTo={sentTo} />
      <SignInWithProviders {...sso} divided />
      {!sentTo && <HandoverLinks links={offer.handovers} divided />}
    </PortalCard>
  );
}
