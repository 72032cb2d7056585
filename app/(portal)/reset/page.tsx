import type { Metadata } from "next";
import Link from "next/link";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { HiddenUsername } from "@/components/portal/hidden-username";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { PasswordField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { linkQuery } from "@/lib/accounts/schemas";
import { previewLink } from "@/lib/links/preview-link";
import { passwordHintOf } from "@/lib/passwords/rules";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { resetPasswordAction } from "./actions";

export const metadata: Metadata = { title: "Reset password" };

export default async function ResetPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  const { token = "" } = linkQuery.parse(await props.searchParams);
  const link = await previewLink(ctx, "reset", token);
  const [brand, forgot] = [portalBrand(portal), portalPath(portal, "/forgot")];

  if (link.problem) {
    return (
      <PortalCard title="Reset your password" brand={brand} footer={<BackToSignIn href={portalPath(portal, "/")} />}>
        <Alert tone="danger">{link.problem.message}</Alert>
        <ButtonLink href={forgot} variant="primary" full>
          Get a new link
        </ButtonLink>
      </PortalCard>
    );
  }

  return (
    <PortalCard
      title="Choose a new password"
      description={`For ${link.email}. You will be signed out everywhere.`}
      brand={brand}
      footer={
        <Link className="link" href={forgot}>
          Get a new link
        </Link>
      }
    >
      <Form action={resetPasswordAction} hidden={{ token, ...portalParams(portal) }} submit="Set password">
        <HiddenUsername value={link.email} />
        <PasswordField
          name="password"
          label="New password"
          hint={passwordHintOf(portal.organization)}
          autoComplete="new-password"
          autoFocus
          required
        />
      </Form>
    </PortalCard>
  );
}
