import type { Metadata } from "next";
import { inConsole } from "@/app/_lib/session";
import { PageHeader } from "@/components/ui/page-header";
import { Deliveries } from "./deliveries";

export const metadata: Metadata = { title: "Deliveries" };

export default async function DeliveriesPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { org } = await inConsole();
  return (
    <>
      <PageHeader
        title="Deliveries"
        description="What was sent to your webhooks, and how they answered. Updates live."
      />
      <Deliveries orgId={org.id} searchParams={searchParams} />
    </>
  );
}
