import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { pagePortal, personAt, type PortalPageProps } from "@/app/_lib/portal";
import { AllowOrDeny } from "@/components/portal/allow-or-deny";
import { PortalCard } from "@/components/portal/portal-card";
import { ScopeList } from "@/components/portal/scope-list";
import { SignedInAs } from "@/components/portal/signed-in-as";
import { Form } from "@/components/ui/form";
import { pendingAuthorization } from "@/lib/oauth/authorization-request";
import { SCOPES } from "@/lib/oauth/scopes";
import { signInAgainPath } from "@/lib/sign-in/again";
import { portalBrand, portalParams } from "@/lib/sign-in/portal";
import { answerConsentAction } from "./actions";

export const metadata: Metadata = { title: "Allow access" };

export default async function ConsentPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const { scopes } = pendingAuthorization(portal) ?? notFound();
  const { ctx, user } = await personAt(portal);
  const brand = portalBrand(portal);
  return (
    <PortalCard
      title={`Allow ${brand.name} to use your account?`}
      description="It will be able to:"
      brand={brand}
      footer={<SignedInAs user={user} switchHref={signInAgainPath(ctx, portal)} />}
    >
      <ScopeList abilities={scopes.map((scope) => SCOPES[scope])} />
      <Form action={answerConsentAction} hidden={portalParams(portal)}>
        <AllowOrDeny />
      </Form>
    </PortalCard>
  );
}
