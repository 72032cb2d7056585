import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { visitor } from "@/app/_lib/session";
import { PortalCard } from "@/components/portal/portal-card";
import { doorOfNamed } from "@/lib/organizations/door";
import { signInPath } from "@/lib/sign-in/doors";
import { portalQuery } from "@/lib/sign-in/schemas";

export const metadata: Metadata = { title: "Sign in" };

/** An organization's own sign-in address, which is also Casdoor's. */
export default async function OrganizationSignInPage({ params, searchParams }: PageProps<"/login/[organization]">) {
  const { ctx } = await visitor();
  const name = decodeURIComponent((await params).organization);
  const door = name.includes("\0") ? undefined : await doorOfNamed(ctx, name);
  if (door) redirect(signInPath(door, portalQuery.parse(await searchParams).next));
  return (
    <PortalCard
      title="Sign-in is unavailable"
      description="No organization signs people in at this address. Check it, or ask your admin."
    />
  );
}
