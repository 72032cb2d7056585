import type { Metadata } from "next";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { BackToSignIn } from "@/components/portal/back-to-sign-in";
import { HiddenUsername } from "@/components/portal/hidden-username";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { Code } from "@/components/ui/code-block";
import { PasswordField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { linkQuery } from "@/lib/accounts/schemas";
import { previewLink } from "@/lib/links/preview-link";
import { passwordHintOf } from "@/lib/passwords/rules";
import { portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { recoverOwnerAction } from "./actions";

export const metadata: Metadata = { title: "Recover your account" };

export default async function RecoverPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  const { token = "" } = linkQuery.parse(await props.searchParams);
  const link = await previewLink(ctx, "recover", token);
  const card = {
    title: "Recover your account",
    brand: portalBrand(portal),
    footer: <BackToSignIn href={portalPath(portal, "/")} />,
  };

  if (link.problem) {
    return (
      <PortalCard {...card}>
        <Alert tone="danger">{link.problem.message}</Alert>
        <p className="text-sm text-muted">
          For a new link, run <Code>gatehouse admin recover EMAIL</Code> on the server.
        </p>
      </PortalCard>
    );
  }

  return (
    <PortalCard
      {...card}
      description={`For ${link.email}. Your passkeys, authenticator app and recovery codes will be removed, and you will be signed out everywhere.`}
    >
      <Form action={recoverOwnerAction} hidden={{ token, ...portalParams(portal) }} submit="Recover account">
        {!ctx.config.iam && (
          <>
            <HiddenUsername value={link.email} />
            <PasswordField
              name="password"
              label="New password"
              hint={passwordHintOf(portal.organization)}
              autoComplete="new-password"
              autoFocus
              required
            />
          </>
        )}
      </Form>
    </PortalCard>
  );
}
