import { ObjectTabs } from "@/app/admin/history";
import { InvitationStatus } from "@/components/console/invitations/invitation-status";
import { PageHeader } from "@/components/ui/page-header";
import type { InvitationView } from "@/lib/invitations/read-invitations";

export function InvitationHeader({ invitation }: { invitation: InvitationView }) {
  const { id, email, displayName, name, status, usedCount, quota } = invitation;
  const href = `/admin/invitations/${id}`;
  return (
    <>
      <PageHeader
        title={email || displayName || name}
        badge={<InvitationStatus status={status} />}
        description={`Seats taken: ${usedCount} of ${quota}.`}
        breadcrumb={[{ label: "Invitations", href: "/admin/invitations" }]}
      />
      <ObjectTabs object={invitation} href={href} tabs={[{ label: "Invitation", href }]} />
    </>
  );
}
