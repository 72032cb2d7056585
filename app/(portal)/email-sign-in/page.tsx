import type { Metadata } from "next";
import type { PortalPageProps } from "@/app/_lib/portal";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { LinkRequestForm } from "@/components/portal/link-request-form";
import { PortalCard } from "@/components/portal/portal-card";
import { sentToQuery } from "@/lib/iam/schemas";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { requestSignInMailAction } from "./actions";
import { mailingPortal } from "./mailing-portal";

export const metadata: Metadata = { title: "Sign in by email" };

export default async function EmailSignInPage(props: PortalPageProps) {
  const portal = await mailingPortal(props);
  const { email } = sentToQuery.parse(await props.searchParams);
  return (
    <PortalCard
      title="Sign in by email"
      description="We will email you a link and a code. Use either one."
      brand={portalBrand(portal)}
      footer={<BackToSignIn href={portalPath(portal, "/")} />}
    >
      <LinkRequestForm
        action={requestSignInMailAction}
        hidden={portalParams(portal)}
        email={email}
        submit="Send link and code"
      />
    </PortalCard>
  );
}
