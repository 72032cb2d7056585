import type { Metadata } from "next";
import Link from "next/link";
import { pagePortal, personAt, type PortalPageProps } from "@/app/_lib/portal";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { Form } from "@/components/ui/form";
import { pendingEmail } from "@/lib/accounts/change-email";
import { linkQuery } from "@/lib/accounts/schemas";
import { isRefusal } from "@/lib/refusal";
import { portalBrand } from "@/lib/sign-in/portal";
import { confirmEmailChangeAction } from "./actions";

export const metadata: Metadata = { title: "Change your email" };

export default async function ChangeEmailPage(props: PortalPageProps) {
  const portal = await pagePortal(props);
  const { token = "" } = linkQuery.parse(await props.searchParams);
  const here = `/change-email?${new URLSearchParams({ token, application: portal.application.name })}`;
  const { ctx, actor } = await personAt({ ...portal, next: here });
  const email = await pendingEmail(ctx, actor, token).catch((error: unknown) => {
    if (isRefusal(error)) return error;
    throw error;
  });

  return (
    <PortalCard
      title="Change your email"
      description={typeof email === "string" && `From now on you will sign in with ${email}.`}
      brand={portalBrand(portal)}
      footer={
        <Link className="link" href="/account">
          Back to your account
        </Link>
      }
    >
      {typeof email === "string" ? (
        <Form action={confirmEmailChangeAction} hidden={{ token }} submit="Use this address" />
      ) : (
        <Alert tone="danger">{email.message}</Alert>
      )}
    </PortalCard>
  );
}
