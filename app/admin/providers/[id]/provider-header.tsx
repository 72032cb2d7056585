import type { ReactNode } from "react";
import { ObjectTabs } from "@/app/admin/history";
import { PageHeader } from "@/components/ui/page-header";
import { labelOf } from "@/lib/providers/providers-of";
import type { ProviderView } from "@/lib/providers/read-providers";
import { typeLabels } from "@/lib/providers/schemas";
import { ProviderStatus } from "../provider-status";

export function ProviderHeader({ provider, actions }: { provider: ProviderView; actions?: ReactNode }) {
  const href = `/admin/providers/${provider.id}`;
  return (
    <>
      <PageHeader
        title={labelOf(provider)}
        description={typeLabels[provider.type]}
        badge={<ProviderStatus provider={provider} />}
        actions={actions}
        breadcrumb={[{ label: "Providers", href: "/admin/providers" }]}
      />
      <ObjectTabs object={provider} href={href} tabs={[{ label: "Details", href }]} />
    </>
  );
}
