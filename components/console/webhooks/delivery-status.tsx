import { Status, type Tone } from "@/components/ui/badge";
import type { DeliveryState } from "@/lib/webhooks/schemas";

const states: Record<DeliveryState, { label: string; tone: Tone }> = {
  pending: { label: "Pending", tone: "info" },
  success: { label: "Success", tone: "success" },
  retrying: { label: "Retrying", tone: "warning" },
  failed: { label: "Failed", tone: "danger" },
};

export const stateChoices = Object.entries(states).map(([value, { label }]) => ({ value, label }));

export function DeliveryStatus({ state }: { state: DeliveryState }) {
  return <Status tone={states[state].tone}>{states[state].label}</Status>;
}
