import { Status } from "@/components/ui/badge";
import type { ProviderView } from "@/lib/providers/read-providers";

export function ProviderStatus({ provider }: { provider: ProviderView }) {
  if (!provider.clientId || !provider.hasSecret) return <Status tone="warning">No credentials</Status>;
  if (!provider.enabled) return <Status>Disabled</Status>;
  return provider.applications.length > 0 ? <Status tone="success">In use</Status> : <Status>Not offered</Status>;
}
