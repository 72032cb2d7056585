"use client";

import { PortalCard } from "@/components/portal/portal-card";
import { PortalFrame } from "@/components/portal/portal-frame";
import { type FailureProps, Retry } from "@/components/ui/failure";

export default function ErrorPage(props: FailureProps) {
  return (
    <PortalFrame>
      <PortalCard title="Something went wrong" description="Try again. If it keeps happening, tell your administrator.">
        <Retry {...props} />
      </PortalCard>
    </PortalFrame>
  );
}
