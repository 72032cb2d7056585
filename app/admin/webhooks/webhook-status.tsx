import { Status } from "@/components/ui/badge";

export function WebhookStatus({ enabled }: { enabled: boolean }) {
  return enabled ? <Status tone="success">On</Status> : <Status>Off</Status>;
}
