import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ObjectTabs } from "@/app/admin/history";
import { Form, SubmitButton } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { testWebhookAction } from "../actions";
import { WebhookStatus } from "../webhook-status";
import { viewedWebhook, type WebhookPageProps } from "./viewed-webhook";

export async function generateMetadata(props: WebhookPageProps): Promise<Metadata> {
  return { title: (await viewedWebhook(props)).webhook.name };
}

export default async function WebhookLayout(props: WebhookPageProps & { children: ReactNode }) {
  const { webhook, editable } = await viewedWebhook(props);
  const href = `/admin/webhooks/${webhook.id}`;
  const tabs = [
    { label: "Settings", href },
    { label: "Deliveries", href: `${href}/deliveries` },
  ];
  const test = (
    <Form action={testWebhookAction} hidden={{ id: webhook.id }}>
      <SubmitButton variant="secondary">Send test event</SubmitButton>
    </Form>
  );
  return (
    <>
      <PageHeader
        title={webhook.name}
        description={webhook.url}
        badge={<WebhookStatus enabled={webhook.enabled} />}
        breadcrumb={[{ label: "Webhooks", href: "/admin/webhooks" }]}
        actions={editable && test}
      />
      <ObjectTabs object={webhook} href={href} tabs={tabs} />
      {props.children}
    </>
  );
}
