import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { getKey } from "@/lib/signing-keys/read-keys";
import { KeyHeader } from "../key-header";

export const metadata: Metadata = { title: "Signing key history" };

export default async function KeyHistoryPage(props: HistoryPageProps) {
  const { ctx, actor } = await inConsole();
  const key = await forPage(getKey(ctx, actor, (await props.params).id));
  return (
    <>
      <KeyHeader signingKey={key} />
      <History object={key} searchParams={props.searchParams} />
    </>
  );
}
