import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { DeliveryDetail } from "@/components/console/webhooks/delivery-detail";
import { Form, SubmitButton } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { presentEventDetail } from "@/lib/casdoor/webhook-events";
import { getDelivery } from "@/lib/webhooks/read-deliveries";
import { replayDeliveryAction } from "../actions";

export const metadata: Metadata = { title: "Delivery" };

export default async function DeliveryPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const delivery = await forPage(getDelivery(ctx, actor, (await params).id));
  const replay = can(ctx, actor, delivery.orgId, "webhook", "update") && (
    <Form action={replayDeliveryAction} hidden={{ id: delivery.id }} className="items-end">
      <SubmitButton>Replay</SubmitButton>
    </Form>
  );
  return (
    <>
      <PageHeader
        title={delivery.event}
        description="A replay sends the same id and body again, with a new signature."
        breadcrumb={[
          { label: "Deliveries", href: "/admin/deliveries" },
          { label: delivery.webhook, href: `/admin/webhooks/${delivery.webhookId}/deliveries` },
        ]}
        actions={replay}
      />
      <DeliveryDetail first={presentEventDetail(delivery)} />
    </>
  );
}
