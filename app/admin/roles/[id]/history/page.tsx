import type { Metadata } from "next";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { openRole } from "../open-role";
import { RoleHeader } from "../role-header";

export const metadata: Metadata = { title: "Role history" };

export default async function RoleHistoryPage(props: HistoryPageProps) {
  const { role, may } = await openRole(props);
  return (
    <>
      <RoleHeader role={role} may={may} />
      <History object={role} searchParams={props.searchParams} />
    </>
  );
}
