import type { Metadata } from "next";
import type { PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { NewAccountFields } from "@/components/portal/new-account-fields";
import { PortalCard } from "@/components/portal/portal-card";
import { SetupNeeded } from "@/components/portal/setup-needed";
import { ButtonLink } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { passwordHint } from "@/lib/passwords/schemas";
import { hasOwner } from "@/lib/setup/first-owner";
import { isSetupToken } from "@/lib/setup/setup-link";
import { completeSetupAction } from "./actions";
import { Claim } from "./claim";

export const metadata: Metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PortalPageProps) {
  const { ctx } = await visitor();
  const { token } = await searchParams;
  if (await hasOwner(ctx)) {
    return (
      <PortalCard title="Setup is complete" description="This Gatehouse already has an admin.">
        <ButtonLink href="/admin" prefetch={false} variant="primary" full>
          Go to the console
        </ButtonLink>
      </PortalCard>
    );
  }
  const remote = Boolean(ctx.config.iam);
  if (typeof token !== "string") return <SetupNeeded remote={remote} />;
  if (!(await isSetupToken(ctx, token)))
    return <SetupNeeded title="This link is wrong or has expired" remote={remote} />;
  if (remote) return <Claim token={token} />;
  return (
    <PortalCard title="Create the first admin" description="This account will own Gatehouse, and can add other admins.">
      <Form action={completeSetupAction} hidden={{ token }} submit="Create admin">
        <NewAccountFields passwordHint={passwordHint} />
      </Form>
    </PortalCard>
  );
}
