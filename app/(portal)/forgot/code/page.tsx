import type { Metadata } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { CodeField } from "@/components/portal/code-field";
import { HiddenUsername } from "@/components/portal/hidden-username";
import { PortalCard } from "@/components/portal/portal-card";
import { PasswordField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { sentToQuery } from "@/lib/iam/schemas";
import { passwordHintOf } from "@/lib/passwords/rules";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { resetWithCodeAction } from "../actions";

export const metadata: Metadata = { title: "Reset password" };

export default async function ResetCodePage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const forgot = portalPath(portal, "/forgot");
  const { email } = sentToQuery.parse(await props.searchParams);
  if (!email) redirect(forgot);
  return (
    <PortalCard
      title="Choose a new password"
      description={`If ${email} has an account, a code is on its way.`}
      brand={portalBrand(portal)}
      footer={
        <Link className="link" href={forgot}>
          Get a new code
        </Link>
      }
    >
      <Form action={resetWithCodeAction} hidden={{ email, ...portalParams(portal) }} submit="Set password">
        <HiddenUsername value={email} />
        <CodeField name="code" />
        <PasswordField
          name="password"
          label="New password"
          hint={passwordHintOf(portal.organization)}
          autoComplete="new-password"
          required
        />
      </Form>
    </PortalCard>
  );
}
