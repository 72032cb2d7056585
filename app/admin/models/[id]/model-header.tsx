import { ObjectTabs } from "@/app/admin/history";
import { StaticBadge } from "@/components/console/models/model-badges";
import { PageHeader } from "@/components/ui/page-header";
import type { ModelDetails } from "@/lib/models/read-models";

export function ModelHeader({ model }: { model: ModelDetails }) {
  const href = `/admin/models/${model.id}`;
  return (
    <>
      <PageHeader
        title={model.displayName || model.name}
        badge={model.static && <StaticBadge />}
        description={
          model.static && `It comes from ${model.name}.conf in the policy folder. To change it, edit that file.`
        }
        breadcrumb={[{ label: "Models", href: "/admin/models" }]}
      />
      <ObjectTabs object={model} href={href} tabs={[{ label: "Details", href }]} />
    </>
  );
}
