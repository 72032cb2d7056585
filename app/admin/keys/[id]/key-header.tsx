import type { ReactNode } from "react";
import { ObjectTabs } from "@/app/admin/history";
import { Status } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import type { KeyView } from "@/lib/signing-keys/read-keys";

export function KeyHeader({ signingKey, actions }: { signingKey: KeyView; actions?: ReactNode }) {
  const href = `/admin/keys/${signingKey.id}`;
  return (
    <>
      <PageHeader
        title={signingKey.displayName || signingKey.name}
        badge={signingKey.isDefault && <Status tone="success">Default</Status>}
        breadcrumb={[{ label: "Signing keys", href: "/admin/keys" }]}
        actions={actions}
      />
      <ObjectTabs object={signingKey} href={href} tabs={[{ label: "Details", href }]} />
    </>
  );
}
