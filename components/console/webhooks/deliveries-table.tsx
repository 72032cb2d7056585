"use client";

import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { type Column, DataTable } from "@/components/ui/data-table";
import type { Filter } from "@/components/ui/list-controls";
import { Time } from "@/components/ui/time";
import type { WebhookEvent } from "@/lib/casdoor/webhook-events";
import type { Page } from "@/lib/lists/schemas";
import type { DeliveryQuery } from "@/lib/webhooks/schemas";
import { DeliveryStatus, stateChoices } from "./delivery-status";
import { NotLive, useLive } from "./live";

const columns: Column<WebhookEvent>[] = [
  {
    header: "Event",
    cell: ({ eventType, webhook }) => (
      <>
        <span className="block font-mono text-[13px]">{eventType}</span>
        <span className="block text-[13px] font-normal text-muted">{webhook}</span>
      </>
    ),
  },
  { header: "State", cell: ({ state }) => <DeliveryStatus state={state} /> },
  { header: "Attempts", hideBelow: "sm", cell: ({ attemptCount }) => attemptCount },
  {
    header: "Last answer",
    hideBelow: "md",
    cell: ({ lastStatusCode, lastResponse, lastError }) => (
      <span className="line-clamp-2 max-w-64 text-[13px] wrap-anywhere text-muted">
        {lastStatusCode > 0 && <span className="font-medium text-foreground">{lastStatusCode} </span>}
        {lastResponse || lastError}
      </span>
    ),
  },
  {
    header: "Next retry",
    hideBelow: "lg",
    cell: ({ nextRetryTime }) => <Time value={nextRetryTime} format="exact" fallback="—" />,
  },
  { header: "Queued", align: "right", cell: ({ createdTime }) => <Time value={createdTime} /> },
];

interface DeliveriesTableProps {
  /** The organization's name. */
  owner: string;
  query: DeliveryQuery;
  first: Page<WebhookEvent>;
  filters: Filter[];
  actions?: ReactNode;
}

export function DeliveriesTable({ owner, query, first, filters, actions }: DeliveriesTableProps) {
  const { q, state = "", webhook = "" } = query;
  const paging = { p: String(first.page), pageSize: String(first.pageSize) };
  const path = `/api/get-webhook-events?${new URLSearchParams({ owner, webhook, state, value: q, ...paging })}`;
  const { data, data2: total = 0, error } = useLive(path, { data: first.rows, data2: first.total });
  return (
    <>
      <NotLive error={error} />
      <DataTable
        label="Deliveries"
        search="Search by event or id"
        page={{ ...first, total, rows: data.map((row) => ({ ...row, id: row.name })) }}
        query={query}
        columns={columns}
        filters={[
          ...filters,
          { name: "state", label: "State", all: "All states", value: state, options: stateChoices },
        ]}
        actions={actions}
        rowHref={({ id }) => `/admin/deliveries/${id}`}
        empty={{
          icon: <Send />,
          title: "No deliveries yet",
          description: "Each event shows here as it is sent to a webhook. Send a test event to see one.",
        }}
      />
    </>
  );
}
