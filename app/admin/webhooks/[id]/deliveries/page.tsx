import { Deliveries } from "@/app/admin/deliveries/deliveries";
import { viewedWebhook, type WebhookPageProps } from "../viewed-webhook";

export default async function WebhookDeliveriesPage(props: WebhookPageProps & { searchParams: Promise<unknown> }) {
  const { webhook } = await viewedWebhook(props);
  return <Deliveries orgId={webhook.orgId} webhook={webhook} searchParams={props.searchParams} />;
}
