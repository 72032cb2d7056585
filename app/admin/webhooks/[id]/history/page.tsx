import { History, type HistoryPageProps } from "@/app/admin/history";
import { viewedWebhook } from "../viewed-webhook";

export default async function WebhookHistoryPage(props: HistoryPageProps) {
  return <History object={(await viewedWebhook(props)).webhook} searchParams={props.searchParams} />;
}
