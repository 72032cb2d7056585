import Link from "next/link";
import { PortalCard } from "@/components/portal/portal-card";
import { PortalFrame } from "@/components/portal/portal-frame";
import { ButtonLink } from "@/components/ui/button";

export function NoConsoleRole({ address }: { address: string }) {
  return (
    <PortalFrame>
      <PortalCard
        title="No access to the console"
        description={`You are signed in as ${address}, which has no console role. If you need one, ask an admin of your organization.`}
        footer={
          <Link href="/sign-out" className="link">
            Sign out
          </Link>
        }
      >
        <ButtonLink href="/account" variant="primary" full>
          Go to your account
        </ButtonLink>
      </PortalCard>
    </PortalFrame>
  );
}
