import { ButtonLink } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { DescriptionList } from "@/components/ui/description-list";
import { Section } from "@/components/ui/section";
import { getFactors } from "@/lib/factors/reset-factors";
import { resetFactorsAction } from "../actions";
import type { ViewedUser } from "./viewed-user";

const TITLE = "Two-step sign-in";

export async function FactorsSection({ ctx, actor, user, label, isSelf, editable }: ViewedUser) {
  const { authenticator, passkeys, recoveryCodesLeft } = await getFactors(ctx, actor, user.id);
  const own = isSelf && <ButtonLink href="/account">Manage your factors</ButtonLink>;
  if (!authenticator && passkeys + recoveryCodesLeft === 0) {
    return <Section title={TITLE} description="No authenticator app or passkey is set up." actions={own} />;
  }
  const reset = editable && (
    <ConfirmDialog
      trigger="Reset factors"
      triggerLook={{ variant: "secondary" }}
      title={`Reset two-step sign-in for ${label}?`}
      description="Their authenticator app, passkeys and recovery codes stop working, and they are signed out everywhere. Their first step alone will then open the account, so make sure that it is really they who asked."
      confirm="Remove all factors"
      action={resetFactorsAction}
      hidden={{ id: user.id }}
    />
  );
  return (
    <Section title={TITLE} description="What this account can take a second step with." actions={own || reset}>
      <DescriptionList
        items={[
          { label: "Authenticator app", value: authenticator ? "Set up" : "None" },
          { label: "Passkeys", value: passkeys || "None" },
          { label: "Recovery codes", value: recoveryCodesLeft ? `${recoveryCodesLeft} left` : "None" },
        ]}
      />
    </Section>
  );
}
