import type { Metadata } from "next";
import Link from "next/link";
import { pagePortal, passOnSignedIn, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { SignInWithProviders } from "@/app/_lib/sso-buttons";
import { NewAccountFields } from "@/components/portal/new-account-fields";
import { PortalCard } from "@/components/portal/portal-card";
import { SetupNeeded } from "@/components/portal/setup-needed";
import { Form } from "@/components/ui/form";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { signUpIsOpen } from "@/lib/sign-up/sign-up";
import { portalProviders } from "@/lib/sso/start";
import { signUpAction } from "./actions";

export const metadata: Metadata = { title: "Create an account" };

export default async function SignUpPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  if (await awaitsSetup(ctx, portal)) return <SetupNeeded />;
  await passOnSignedIn(portal);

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
  if (!signUpIsOpen(portal) && sso.providers.length > 0) {
    return (
      <PortalCard title="Create an account" {...card}>
        <SignInWithProviders {...sso} />
      </PortalCard>
    );
  }
  if (!signUpIsOpen(portal)) {
    return <PortalCard title="Sign-up is closed" description="Ask an admin to make you an account." {...card} />;
  }
  return (
    <PortalCard title="Create an account" {...card}>
      <Form action={signUpAction} hidden={portalParams(portal)} submit="Create account">
        <NewAccountFields />
      </Form>
      <SignInWithProviders {...sso} divided />
    </PortalCard>
  );
}
