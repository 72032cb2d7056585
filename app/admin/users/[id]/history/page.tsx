import { History, type HistoryPageProps } from "@/app/admin/history";
import { viewedUser } from "../viewed-user";

export default async function UserHistoryPage(props: HistoryPageProps) {
  const { user } = await viewedUser(props);
  return <History object={user} searchParams={props.searchParams} />;
}
