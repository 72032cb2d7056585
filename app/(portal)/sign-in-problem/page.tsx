import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { SignInProblem } from "@/components/portal/sign-in-problem";
import { refusalCodes } from "@/lib/refusal-codes";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";

export const metadata: Metadata = { title: "Not signed in" };

/** Where a visit to the IAM's own page ends if it fails. The address holds only a code, so nobody can choose the words. */
export default async function SignInProblemPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const { problem } = await props.searchParams;
  const { message } =
    Object.entries(refusalCodes).find(([code]) => code === problem)?.[1] ?? refusalCodes["iam.handover_failed"];
  return (
    <SignInProblem
      title="You are not signed in"
      message={message}
      brand={portalBrand(portal)}
      retry={portalPath(portal, "/")}
    />
  );
}
