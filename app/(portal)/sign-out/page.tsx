import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { visitor } from "@/app/_lib/session";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { SubmitButton } from "@/components/ui/form";
import { findWayBack } from "@/lib/sessions/logout-return";
import { logoutReturn } from "@/lib/sessions/schemas";
import { signInPath } from "@/lib/sign-in/doors";
import { signOutAction, signOutAndReturnAction } from "./actions";

export const metadata: Metadata = { title: "Sign out" };

/** Asks first, so that no link or prefetch can sign someone out. */
export default async function SignOutPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { ctx, signedIn } = await visitor();
  const request = logoutReturn.safeParse(await searchParams).data ?? {};
  const { application, address, problem } = await findWayBack(ctx, request);
  const brand = application && { name: application.displayName || application.name, logo: application.logo };
  const fromApplication = Boolean(application ?? problem);

  if (!signedIn) {
    if (address) redirect(address);
    if (!fromApplication) redirect("/");
    return (
      <PortalCard title="You are signed out" description="You can close this page." brand={brand}>
        {problem && <Alert tone="warning">{problem}</Alert>}
        <ButtonLink href={signInPath(application?.name)}>Sign in again</ButtonLink>
      </PortalCard>
    );
  }

  const { email, name } = signedIn.user;
  return (
    <PortalCard
      title="Sign out"
      description={`You are signed in as ${email ?? name}. This also signs you out of the applications you use in this browser.`}
      brand={brand}
    >
      <form action={fromApplication ? signOutAndReturnAction.bind(null, request) : signOutAction}>
        <SubmitButton full>Sign out</SubmitButton>
      </form>
      <ButtonLink href="/account" variant="ghost">
        Stay signed in
      </ButtonLink>
    </PortalCard>
  );
}
