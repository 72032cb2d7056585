import { Avatar } from "@/components/ui/avatar";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Row } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import type { LinkedAccount } from "@/lib/identities/read-identities";
import { labelOf } from "@/lib/providers/providers-of";
import { unlinkAction } from "./link-actions";
import { Entry } from "./session-sections";

// Shown to people on their own account page, and to admins in the console.

export function LinkedRow({ link, own, removable }: { link: LinkedAccount; own?: boolean; removable: boolean }) {
  const label = labelOf(link.provider);
  const known = link.email ?? link.username;
  return (
    <Row actions={removable && <UnlinkButton link={link} own={own} />}>
      <Entry name={label} picture={<Avatar name={label} />}>
        {known && <span>{known}</span>}
        {(!own || !known) && <span>Id {link.upstreamId}</span>}
        <span>
          {link.lastUsedAt && "Used "}
          <Time value={link.lastUsedAt} format="relative" fallback="Not used yet" />
        </span>
      </Entry>
    </Row>
  );
}

export function UnlinkButton({ link, own }: { link: LinkedAccount; own?: boolean }) {
  const label = labelOf(link.provider);
  const what = own ? `Unlink ${label}` : `Unlink ${label} from ${link.user}`;
  return (
    <ConfirmDialog
      trigger="Unlink"
      triggerLook={{ variant: "secondary", size: "sm" }}
      triggerLabel={what}
      title={`${what}?`}
      description={`The link and any groups that came from ${label} are removed. Devices that are signed in stay signed in.`}
      confirm="Unlink"
      action={unlinkAction}
      hidden={{ userId: link.userId, providerId: link.providerId }}
    />
  );
}
