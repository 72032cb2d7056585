import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { History, type HistoryPageProps } from "@/app/admin/history";
import { getInvitation } from "@/lib/invitations/read-invitations";
import { InvitationHeader } from "../invitation-header";

export const metadata: Metadata = { title: "Invitation history" };

export default async function InvitationHistoryPage({ params, searchParams }: HistoryPageProps) {
  const { ctx, actor } = await signedIn();
  const invitation = await forPage(getInvitation(ctx, actor, (await params).id));
  return (
    <>
      <InvitationHeader invitation={invitation} />
      <History object={invitation} searchParams={searchParams} />
    </>
  );
}
