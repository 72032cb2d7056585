import { LockKeyhole } from "lucide-react";
import type { Metadata } from "next";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export const metadata: Metadata = { title: "No access" };

export default function NoAccessPage() {
  return (
    <div className="card">
      <EmptyState
        as="h1"
        icon={<LockKeyhole />}
        title="No access to this page"
        description="Your console role does not cover it. If you need it, ask an admin of this organization."
        action={<ButtonLink href="/admin">Go to the overview</ButtonLink>}
      />
    </div>
  );
}
