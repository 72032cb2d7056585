import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { inConsole } from "@/app/_lib/session";
import { Created } from "@/components/console/webhooks/created";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { createWebhookAction } from "../actions";
import { SecretField, WebhookFields } from "../webhook-fields";

export const metadata: Metadata = { title: "New webhook" };

export default async function NewWebhookPage() {
  const { ctx, actor, org } = await inConsole();
  if (!can(ctx, actor, org.id, "webhook", "create")) redirect("/admin/no-access");
  return (
    <>
      <PageHeader title="New webhook" breadcrumb={[{ label: "Webhooks", href: "/admin/webhooks" }]} />
      <Section split title="Settings" description="Every delivery is signed as Standard Webhooks specifies.">
        <Form action={createWebhookAction} hidden={{ orgId: org.id }} submit="Create webhook" done={<Created />}>
          <WebhookFields />
          <SecretField />
        </Form>
      </Section>
    </>
  );
}
