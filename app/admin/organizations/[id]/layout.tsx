import type { ReactNode } from "react";
import { inConsole } from "@/app/_lib/session";
import { switchOrganizationAction } from "@/app/admin/actions";
import { ObjectTabs } from "@/app/admin/history";
import { Form, SubmitButton } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { openOrganization, type OrganizationPageProps } from "./open-organization";

export default async function OrganizationLayout(props: OrganizationPageProps & { children: ReactNode }) {
  const { ctx, actor, org, may } = await openOrganization(props);
  const href = `/admin/organizations/${org.id}`;
  const lists = can(ctx, actor, null, "organization", "create");
  const switchTo = (await inConsole()).org.id !== org.id && (
    <Form action={switchOrganizationAction} hidden={{ orgId: org.id }}>
      <SubmitButton variant="secondary">Switch to it</SubmitButton>
    </Form>
  );
  return (
    <>
      <PageHeader
        title={org.displayName || org.name}
        breadcrumb={lists ? [{ label: "Organizations", href: "/admin/organizations" }] : undefined}
        actions={switchTo}
      />
      <ObjectTabs
        object={{ id: org.id, orgId: org.id }}
        href={href}
        tabs={[
          { label: "Settings", href },
          ...(may("console-role", "read") ? [{ label: "Admins", href: `${href}/admins` }] : []),
          ...(may("provider", "read") ? [{ label: "Mail", href: `${href}/mail` }] : []),
        ]}
      />
      {props.children}
    </>
  );
}
