import type { Metadata } from "next";
import { PortalCard } from "@/components/portal/portal-card";
import { ButtonLink } from "@/components/ui/button";

export const metadata: Metadata = { title: "Page not found" };

export default function PortalNotFound() {
  return (
    <PortalCard title="Page not found" description="The address may be mistyped, or the page may have moved.">
      <ButtonLink href="/" variant="primary" full>
        Go to the start page
      </ButtonLink>
    </PortalCard>
  );
}
