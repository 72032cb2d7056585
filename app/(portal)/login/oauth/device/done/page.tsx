import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { PortalCard } from "@/components/portal/portal-card";
import { portalBrand } from "@/lib/sign-in/portal";

export const metadata: Metadata = { title: "Connect a device" };

export default async function DeviceDonePage(props: PortalPageProps) {
  const brand = portalBrand(await pagePortal(props));
  return (await props.searchParams).answer === "allow" ? (
    <PortalCard title="Device connected" description="Go back to the device. You can close this page." brand={brand} />
  ) : (
    <PortalCard title="Device turned down" description="It has no access to your account." brand={brand} />
  );
}
