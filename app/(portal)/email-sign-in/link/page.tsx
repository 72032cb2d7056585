import type { Metadata } from "next";
import Link from "next/link";
import type { PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { linkQuery } from "@/lib/accounts/schemas";
import { previewLink } from "@/lib/links/preview-link";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { signInWithLinkAction } from "../actions";
import { mailingPortal } from "../mailing-portal";

export const metadata: Metadata = { title: "Sign in by email" };

/** It asks for a click, which a mail scanner does not make, and names the account in case the link is someone else's. */
export default async function SignInLinkPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await mailingPortal(props);
  const { token = "" } = linkQuery.parse(await props.searchParams);
  const link = await previewLink(ctx, "sign-in", token);
  const [brand, again] = [portalBrand(portal), portalPath(portal, "/email-sign-in")];

  if (link.problem) {
    return (
      <PortalCard title="Sign in by email" brand={brand} footer={<BackToSignIn href={portalPath(portal, "/")} />}>
        <Alert tone="danger">{link.problem.message}</Alert>
        <ButtonLink href={again} variant="primary" full>
          Get a new link
        </ButtonLink>
      </PortalCard>
    );
  }

  return (
    <PortalCard
      title="Sign in by email"
      description={`Continue as ${link.email}.`}
      brand={brand}
      footer={
        <Link className="link" href={again}>
          Get a new link
        </Link>
      }
    >
      <Form action={signInWithLinkAction} hidden={{ token, ...portalParams(portal) }} submit="Sign in" />
    </PortalCard>
  );
}
