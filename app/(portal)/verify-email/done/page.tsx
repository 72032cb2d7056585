import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { PortalCard } from "@/components/portal/portal-card";
import { ButtonLink } from "@/components/ui/button";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";

export const metadata: Metadata = { title: "Email verified" };

export default async function VerifiedPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  // The sign-in page passes on whoever is signed in already.
  return (
    <PortalCard title="Email verified" description="Thank you. Your address is confirmed." brand={portalBrand(portal)}>
      <ButtonLink href={portalPath(portal, "/")} prefetch={false} variant="primary" full>
        Continue
      </ButtonLink>
    </PortalCard>
  );
}
