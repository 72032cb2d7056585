import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { visitor } from "@/app/_lib/session";
import { PortalCard } from "@/components/portal/portal-card";

export const metadata: Metadata = { title: "Account deleted" };

export default async function AccountDeletedPage() {
  if ((await visitor()).signedIn) redirect("/account");
  return (
    <PortalCard title="Your account is deleted" description="You are signed out everywhere, and can close this page." />
  );
}
