import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { getPermission } from "@/lib/permissions/read-permissions";
import { PermissionHeader } from "../permission-header";

export const metadata: Metadata = { title: "Permission history" };

export default async function PermissionHistoryPage(props: HistoryPageProps) {
  const { ctx, actor } = await inConsole();
  const permission = await forPage(getPermission(ctx, actor, (await props.params).id));
  return (
    <>
      <PermissionHeader permission={permission} />
      <History object={permission} searchParams={props.searchParams} />
    </>
  );
}
