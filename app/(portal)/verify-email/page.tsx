import type { Metadata } from "next";
import Link from "next/link";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { LinkRequestForm } from "@/components/portal/link-request-form";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { Form } from "@/components/ui/form";
import { linkQuery } from "@/lib/accounts/schemas";
import { previewLink } from "@/lib/links/preview-link";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { resendVerificationAction, verifyEmailAction } from "./actions";

export const metadata: Metadata = { title: "Verify your email" };

/** With a working token it asks for a click, which a mail scanner does not make. Otherwise it offers a new link. */
export default async function VerifyEmailPage(props: PortalPageProps) {
  const { ctx, signedIn } = await visitor();
  const portal = await pagePortal(props);
  const { token } = linkQuery.parse(await props.searchParams);
  const link = token === undefined ? undefined : await previewLink(ctx, "verify-email", token);
  const brand = portalBrand(portal);

  if (link && !link.problem) {
    return (
      <PortalCard
        title="Verify your email"
        description={`Confirm that ${link.email} is your address.`}
        brand={brand}
        footer={
          <Link className="link" href={portalPath(portal, "/verify-email")}>
            Get a new link
          </Link>
        }
      >
        <Form action={verifyEmailAction} hidden={{ token, ...portalParams(portal) }} submit="Verify email" />
      </PortalCard>
    );
  }

  return (
    <PortalCard
      title="Verify your email"
      description={!link && "Open the link we emailed you, then sign in. If you have none, ask for one here."}
      brand={brand}
      footer={<BackToSignIn href={portalPath(portal, "/")} />}
    >
      {link && <Alert tone="danger">{link.problem.message}</Alert>}
      <LinkRequestForm
        action={resendVerificationAction}
        hidden={portalParams(portal)}
        email={signedIn?.user.email ?? undefined}
        submit="Send a new link"
        success="Check your email. If that address still needs verifying, a link is on its way."
      />
    </PortalCard>
  );
}
