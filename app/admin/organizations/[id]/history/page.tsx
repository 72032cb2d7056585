import type { Metadata } from "next";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { openOrganization } from "../open-organization";

export const metadata: Metadata = { title: "Organization history" };

export default async function OrganizationHistoryPage(props: HistoryPageProps) {
  const { org } = await openOrganization(props);
  return <History object={{ id: org.id, orgId: org.id }} searchParams={props.searchParams} />;
}
