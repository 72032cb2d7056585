import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { DeliveriesTable } from "@/components/console/webhooks/deliveries-table";
import { ReplayFailed } from "@/components/console/webhooks/replay-failed";
import { can } from "@/lib/access/authorize";
import { presentEvent } from "@/lib/casdoor/webhook-events";
import { getOrganization } from "@/lib/organizations/read-organizations";
import type { Reference } from "@/lib/roles/schemas";
import { listDeliveries } from "@/lib/webhooks/read-deliveries";
import { webhookChoices } from "@/lib/webhooks/read-webhooks";
import { DAY_SECONDS, deliveryQuery } from "@/lib/webhooks/schemas";
import { replayFailedAction } from "./actions";

interface DeliveriesProps {
  orgId: string;
  /** Shows this webhook's alone. */
  webhook?: Reference;
  searchParams: Promise<unknown>;
}

export async function Deliveries({ orgId, webhook, searchParams }: DeliveriesProps) {
  const { q, page, state, webhook: chosen } = deliveryQuery.parse(await searchParams);
  const query = { q, page, state, webhook: webhook?.name ?? chosen };
  const { ctx, actor } = await signedIn();
  const [org, choices, first] = await forPage(
    Promise.all([
      getOrganization(ctx, actor, orgId),
      webhookChoices(ctx, actor, orgId),
      listDeliveries(ctx, actor, orgId, query),
    ]),
  );
  const options = choices.map(({ name }) => ({ value: name, label: name }));
  const replay = can(ctx, actor, orgId, "webhook", "update") && (
    <ReplayFailed
      action={replayFailedAction}
      orgId={orgId}
      webhook={choices.find(({ name }) => name === query.webhook)}
      since={new Date(ctx.now().getTime() - DAY_SECONDS * 1000)}
    />
  );
  return (
    <DeliveriesTable
      owner={org.name}
      query={query}
      first={{ ...first, rows: first.rows.map(presentEvent) }}
      filters={webhook ? [] : [{ name: "webhook", label: "Webhook", all: "All webhooks", value: chosen, options }]}
      actions={replay}
    />
  );
}
