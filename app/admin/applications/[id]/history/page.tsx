import { History, type HistoryPageProps } from "@/app/admin/history";
import { viewedApplication } from "../viewed-application";

export default async function ApplicationHistoryPage(props: HistoryPageProps) {
  const { application } = await viewedApplication(props);
  return <History object={application} searchParams={props.searchParams} />;
}
