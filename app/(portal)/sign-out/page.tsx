import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { visitor } from "@/app/_lib/session";
import { PortalCard } from "@/components/portal/portal-card";
import { SubmitButton } from "@/components/ui/form";
import { signOutAction } from "./actions";

export const metadata: Metadata = { title: "Sign out" };

/** Asks first, so that no link or prefetch can sign someone out. */
export default async function SignOutPage() {
  const { signedIn } = await visitor();
  if (!signedIn) redirect("/");
  const { email, name } = signedIn.user;
  return (
    <PortalCard title="Sign out" description={`You are signed in as ${email ?? name}.`}>
      <form action={signOutAction}>
        <SubmitButton full>Sign out</SubmitButton>
      </form>
    </PortalCard>
  );
}
