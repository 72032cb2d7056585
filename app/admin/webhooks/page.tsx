import { Plus, Webhook } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Identity } from "@/components/ui/avatar";
import { BadgeList } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { type Column, DataTable } from "@/components/ui/data-table";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { listWebhooks, type WebhookView } from "@/lib/webhooks/read-webhooks";
import { WebhookStatus } from "./webhook-status";

export const metadata: Metadata = { title: "Webhooks" };

const columns: Column<WebhookView>[] = [
  { header: "Webhook", sort: "name", cell: ({ name, url }) => <Identity name={name} detail={new URL(url).host} /> },
  { header: "Status", cell: ({ enabled }) => <WebhookStatus enabled={enabled} /> },
  { header: "Events", hideBelow: "md", cell: ({ events }) => <BadgeList mono items={events} /> },
];

export default async function WebhooksPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listWebhooks(ctx, actor, org.id, query));
  const create = can(ctx, actor, org.id, "webhook", "create") && (
    <ButtonLink variant="primary" href="/admin/webhooks/new">
      <Plus /> New webhook
    </ButtonLink>
  );
  return (
    <>
      <PageHeader title="Webhooks" description="Tell other systems of sign-ins and changes." actions={create} />
      <DataTable
        label="Webhooks"
        search="Search by name or address"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/webhooks/${id}`}
        empty={{
          icon: <Webhook />,
          title: "No webhooks yet",
          description: "A webhook posts the events you choose to your address, signed, and retries when that fails.",
        }}
      />
    </>
  );
}
