import type { Metadata } from "next";
import type { PortalPageProps } from "@/app/_lib/portal";
import { callbackQuery } from "@/lib/sso/schemas";
import { finishSsoAction } from "./actions";
import { Finish } from "./finish";

export const metadata: Metadata = { title: "Signing in" };

/** Where every provider returns. Loading it spends nothing: the form that it posts does. */
export default async function CallbackPage({ searchParams }: PortalPageProps) {
  return <Finish action={finishSsoAction} query={callbackQuery.parse(await searchParams)} />;
}
