import type { Metadata } from "next";
import { leaveFor, pagePortal, personAt, type PortalPageProps } from "@/app/_lib/portal";
import { PortalCard } from "@/components/portal/portal-card";
import { SignedInAs } from "@/components/portal/signed-in-as";
import { buttonClass } from "@/components/ui/button";
import { admissionRefusal } from "@/lib/oauth/admission";
import { declinedPath, pendingAuthorization } from "@/lib/oauth/authorization-request";
import { signInAgainPath } from "@/lib/sign-in/again";
import { portalBrand } from "@/lib/sign-in/portal";
import { returnAddress } from "@/lib/sign-in/return-address";

export const metadata: Metadata = { title: "No access" };

/** Tells someone why an application will not have them. Once an admin has mended that, a reload goes on. */
export default async function DeniedPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const { ctx, user } = await personAt(portal);
  const refusal = await admissionRefusal(ctx, portal.application, user);
  if (!refusal) leaveFor(portal.application.name, returnAddress(ctx.config, portal.next));

  const brand = portalBrand(portal);
  const authorization = pendingAuthorization(portal);
  return (
    <PortalCard
      title={`You do not have access to ${brand.name}`}
      description={refusal.message}
      brand={brand}
      footer={<SignedInAs user={user} switchHref={signInAgainPath(ctx, portal)} />}
    >
      {authorization && (
        <a className={buttonClass({ full: true })} href={declinedPath(authorization)}>
          Go back
        </a>
      )}
    </PortalCard>
  );
}
