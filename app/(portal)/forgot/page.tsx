import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { LinkRequestForm } from "@/components/portal/link-request-form";
import { PortalCard } from "@/components/portal/portal-card";
import { iamOf } from "@/lib/iam/iam";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { forgotAction } from "./actions";

export const metadata: Metadata = { title: "Forgot password" };

export default async function ForgotPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const { resetsBy } = iamOf((await visitor()).ctx);
  return (
    <PortalCard
      title="Forgot your password?"
      description={`We will email you a ${resetsBy} to choose a new one.`}
      brand={portalBrand(portal)}
      footer={<BackToSignIn href={portalPath(portal, "/")} />}
    >
      <LinkRequestForm
        action={forgotAction}
        hidden={portalParams(portal)}
        submit={`Send reset ${resetsBy}`}
        success="Check your email. If that address has an account, a link is on its way."
      />
    </PortalCard>
  );
}
