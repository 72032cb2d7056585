import { z } from "zod";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { listDeliveries, type DeliverySummary, type DeliveryView } from "@/lib/webhooks/read-deliveries";
import { deliveryState, type DeliveryState } from "@/lib/webhooks/schemas";
import { checked, timeText, type ObjectKind } from "./shapes";

/** Casdoor's word for a delivery. What has not happened yet reads as 0 or "". */
export interface WebhookEvent {
  owner: string;
  name: string;
  createdTime: string;
  webhook: string;
  eventType: string;
  state: DeliveryState;
  attemptCount: number;
  lastAttemptTime: string;
  lastStatusCode: number;
  lastResponse: string;
  lastError: string;
  nextRetryTime: string;
}

export interface WebhookEventDetail extends WebhookEvent {
  payload: string;
  /** Of the last attempt, with the values of custom headers masked. */
  request: DeliveryView["lastRequest"];
}

/** `owner/name`, or the name alone. */
export const nameInId = z.string().transform((id) => id.slice(id.indexOf("/") + 1));

export function presentEvent(delivery: DeliverySummary): WebhookEvent {
  return {
    owner: delivery.organization,
    name: delivery.id,
    createdTime: timeText(delivery.createdAt),
    webhook: delivery.webhook,
    eventType: delivery.event,
    state: delivery.state,
    attemptCount: delivery.attempts,
    lastAttemptTime: timeText(delivery.lastAttemptAt),
    lastStatusCode: delivery.lastStatusCode ?? 0,
    lastResponse: delivery.lastResponse ?? "",
    lastError: delivery.lastError ?? "",
    nextRetryTime: timeText(delivery.nextRetryAt),
  };
}

export function presentEventDetail(delivery: DeliveryView): WebhookEventDetail {
  return { ...presentEvent(delivery), payload: delivery.body, request: delivery.lastRequest };
}

const eventFilters = z.object({ webhook: nameInId.optional(), state: deliveryState.optional() });

export const listEvents: ObjectKind<object>["list"] = async (ctx, actor, owner, query, filters) => {
  const org = await getOrganizationByName(ctx, actor, owner);
  const page = await listDeliveries(ctx, actor, org.id, { ...query, ...checked(eventFilters, filters) });
  return { ...page, rows: page.rows.map(presentEvent) };
};
