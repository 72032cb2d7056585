import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { getModel } from "@/lib/models/read-models";
import { ModelHeader } from "../model-header";

export const metadata: Metadata = { title: "Model history" };

export default async function ModelHistoryPage(props: HistoryPageProps) {
  const { ctx, actor } = await inConsole();
  const model = await forPage(getModel(ctx, actor, (await props.params).id));
  return (
    <>
      <ModelHeader model={model} />
      <History object={model} searchParams={props.searchParams} />
    </>
  );
}
