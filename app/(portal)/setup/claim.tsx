import { visitor } from "@/app/_lib/session";
import { PortalCard } from "@/components/portal/portal-card";
import { ButtonLink } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { signInPath } from "@/lib/sign-in/doors";
import { claimOwnershipAction } from "./actions";

/** Setup in front of a remote IAM, where the owner is an account that exists there. */
export async function Claim({ token }: { token: string }) {
  const { signedIn } = await visitor();
  if (!signedIn) {
    return (
      <PortalCard title="Become the first admin" description="Sign in with the account that will own Gatehouse.">
        <ButtonLink href={signInPath(undefined, `/setup?${new URLSearchParams({ token })}`)} variant="primary" full>
          Sign in
        </ButtonLink>
      </PortalCard>
    );
  }
  const { email, name } = signedIn.user;
  return (
    <PortalCard
      title="Become the first admin"
      description={`${email ?? name} will own Gatehouse, and can add other admins.`}
    >
      <Form action={claimOwnershipAction} hidden={{ token }} submit="Make me the owner" />
    </PortalCard>
  );
}
