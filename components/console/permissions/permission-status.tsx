import { Ban, Check } from "lucide-react";
import { Badge, Status, type Tone } from "@/components/ui/badge";
import type { PermissionStatus as State } from "@/lib/permissions/schemas";

const looks: Record<State, { label: string; tone: Tone }> = {
  active: { label: "Active", tone: "success" },
  disabled: { label: "Disabled", tone: "neutral" },
  pending: { label: "Awaiting approval", tone: "info" },
  rejected: { label: "Rejected", tone: "danger" },
  expired: { label: "Expired", tone: "warning" },
};

export function PermissionStatus({ status }: { status: State }) {
  return <Status tone={looks[status].tone}>{looks[status].label}</Status>;
}

export function Effect({ effect }: { effect: "allow" | "deny" }) {
  return effect === "allow" ? (
    <Badge icon={<Check />}>Allow</Badge>
  ) : (
    <Badge tone="danger" icon={<Ban />}>
      Deny
    </Badge>
  );
}
