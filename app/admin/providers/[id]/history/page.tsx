import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { getProvider } from "@/lib/providers/read-providers";
import { ProviderHeader } from "../provider-header";

export const metadata: Metadata = { title: "Provider history" };

export default async function ProviderHistoryPage(props: HistoryPageProps) {
  const { ctx, actor } = await inConsole();
  const provider = await forPage(getProvider(ctx, actor, (await props.params).id));
  return (
    <>
      <ProviderHeader provider={provider} />
      <History object={provider} searchParams={props.searchParams} />
    </>
  );
}
