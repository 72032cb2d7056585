import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { Leave } from "@/components/portal/leave";
import { PortalCard } from "@/components/portal/portal-card";
import { buttonClass } from "@/components/ui/button";
import { portalBrand } from "@/lib/sign-in/portal";
import { returnAddress } from "@/lib/sign-in/return-address";

export const metadata: Metadata = { title: "Continuing" };

/** The way out to an address that is not one of Next's pages. */
export default async function ContinuePage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  const href = returnAddress(ctx.config, portal.next);
  return (
    <PortalCard title="One moment" description="If nothing happens, use the button." brand={portalBrand(portal)}>
      <Leave href={href} />
      <a className={buttonClass({ full: true })} href={href}>
        Continue
      </a>
    </PortalCard>
  );
}
