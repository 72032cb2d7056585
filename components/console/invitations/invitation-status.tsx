import { Status } from "@/components/ui/badge";
import type { InvitationStatus as State } from "@/lib/invitations/schemas";

const looks = {
  open: { tone: "success", words: "Open" },
  used: { tone: "neutral", words: "Used" },
  suspended: { tone: "neutral", words: "Suspended" },
  expired: { tone: "warning", words: "Expired" },
} as const;

export function InvitationStatus({ status }: { status: State }) {
  return <Status tone={looks[status].tone}>{looks[status].words}</Status>;
}
