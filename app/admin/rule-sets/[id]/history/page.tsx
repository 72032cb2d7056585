import type { Metadata } from "next";
import { History } from "@/app/admin/history";
import { openSet, type SetPageProps } from "../open-set";
import { SetHeader } from "../set-header";

export const metadata: Metadata = { title: "Rule set history" };

export default async function RuleSetHistoryPage(props: SetPageProps) {
  const open = await openSet(props);
  return (
    <>
      <SetHeader open={open} />
      <History object={open.set} searchParams={props.searchParams} />
    </>
  );
}
