import type { Metadata } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { PortalPageProps } from "@/app/_lib/portal";
import { CodeField } from "@/components/portal/code-field";
import { PortalCard } from "@/components/portal/portal-card";
import { Form } from "@/components/ui/form";
import { sentToQuery } from "@/lib/iam/schemas";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { signInWithCodeAction } from "../actions";
import { mailingPortal } from "../mailing-portal";

export const metadata: Metadata = { title: "Check your email" };

export default async function SignInCodePage(props: PortalPageProps) {
  const portal = await mailingPortal(props);
  const { email } = sentToQuery.parse(await props.searchParams);
  if (!email) redirect(portalPath(portal, "/email-sign-in"));
  return (
    <PortalCard
      title="Check your email"
      description={`If ${email} has an account, a mail is on its way. Open its link, or enter its code here.`}
      brand={portalBrand(portal)}
      footer={
        <Link className="link" href={portalPath(portal, "/email-sign-in", { email })}>
          Get a new code
        </Link>
      }
    >
      <Form action={signInWithCodeAction} hidden={{ email, ...portalParams(portal) }} submit="Sign in">
        <CodeField name="code" />
      </Form>
    </PortalCard>
  );
}
