import type { Viewport } from "next";
import type { ReactNode } from "react";
import { PortalFrame } from "@/components/portal/portal-frame";

export const viewport: Viewport = { themeColor: "#000000", colorScheme: "dark" };

export default function PortalLayout({ children }: { children: ReactNode }) {
  return <PortalFrame>{children}</PortalFrame>;
}
