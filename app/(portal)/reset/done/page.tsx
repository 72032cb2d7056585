import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { PortalCard } from "@/components/portal/portal-card";
import { ButtonLink } from "@/components/ui/button";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";

export const metadata: Metadata = { title: "Password changed" };

export default async function ResetDonePage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  return (
    <PortalCard
      title="Password changed"
      description="You are signed out everywhere. Sign in with your new password."
      brand={portalBrand(portal)}
    >
      <ButtonLink href={portalPath(portal, "/")} variant="primary" full>
        Sign in
      </ButtonLink>
    </PortalCard>
  );
}
