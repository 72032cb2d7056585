"use client";

import { Alert } from "@/components/ui/alert";
import { Code, CodeBlock } from "@/components/ui/code-block";
import { DescriptionList } from "@/components/ui/description-list";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import type { WebhookEventDetail } from "@/lib/casdoor/webhook-events";
import { DeliveryStatus } from "./delivery-status";
import { NotLive, useLive } from "./live";

function head({ url, headers }: NonNullable<WebhookEventDetail["request"]>): string {
  return [`POST ${url}`, ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`)].join("\n");
}

export function DeliveryDetail({ first }: { first: WebhookEventDetail }) {
  const path = `/api/get-webhook-event-detail?id=${first.name}`;
  const { data: delivery, error } = useLive<WebhookEventDetail | null>(path, { data: first });
  if (!delivery) return <Alert>This delivery has been pruned, or deleted with its webhook.</Alert>;
  const { request, lastResponse } = delivery;
  const facts = [
    { label: "State", value: <DeliveryStatus state={delivery.state} /> },
    { label: "ID", value: <Code>{delivery.name}</Code> },
    { label: "Queued", value: <Time value={delivery.createdTime} format="exact" /> },
    { label: "Attempts", value: delivery.attemptCount },
    { label: "Last attempt", value: <Time value={delivery.lastAttemptTime} format="exact" fallback="—" /> },
    { label: "Last status code", value: delivery.lastStatusCode || "" },
    { label: "Last error", value: delivery.lastError },
    { label: "Next retry", value: <Time value={delivery.nextRetryTime} format="exact" fallback="—" /> },
  ];
  return (
    <>
      <NotLive error={error} />
      <Section title="Delivery">
        <DescriptionList items={facts} />
        {lastResponse && <CodeBlock title="Last response" code={lastResponse} />}
      </Section>
      <Section title="Request" description={request ? "As last sent, with custom headers masked." : "Not sent yet."}>
        {request && <CodeBlock title="Headers" code={head(request)} />}
        <div className="[&_pre]:wrap-anywhere [&_pre]:whitespace-pre-wrap">
          <CodeBlock title="Body" code={delivery.payload} />
        </div>
      </Section>
    </>
  );
}
