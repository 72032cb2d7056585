import type { Metadata } from "next";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { GroupHeader } from "../group-header";
import { openGroup } from "../open-group";

export const metadata: Metadata = { title: "Group history" };

export default async function GroupHistoryPage(props: HistoryPageProps) {
  const { group } = await openGroup(props);
  return (
    <>
      <GroupHeader group={group} />
      <History object={group} searchParams={props.searchParams} />
    </>
  );
}
