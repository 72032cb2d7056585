import type { Metadata } from "next";
import { signedIn } from "@/app/_lib/session";
import { Avatar } from "@/components/ui/avatar";
import { hasPassword } from "@/lib/accounts/own-account";
import { passwordHintOf } from "@/lib/passwords/rules";
import { signedInRecently } from "@/lib/sign-in/again";
import { DeleteAccountSection, DownloadSection } from "./data-sections";
import { LinkedSection } from "./linked-section";
import { PasskeySection } from "./passkey-section";
import { ChangeEmail, EmailSection, IamPasswordSection, PasswordSection, ProfileSection } from "./sections";
import { ConnectedSection, DevicesSection } from "./session-sections";
import { TwoStepSection } from "./two-step-section";

export const metadata: Metadata = { title: "Your account" };

export default async function AccountPage() {
  const { ctx, actor, user, organization, session } = await signedIn();
  const name = user.displayName || user.name;
  const recent = signedInRecently(ctx, session);
  return (
    <>
      <div className="mb-2 flex items-center gap-4">
        <Avatar name={name} size="lg" />
        <div className="min-w-0 wrap-anywhere">
          <h1 className="text-xl font-semibold tracking-tight">{name}</h1>
          <p className="text-muted">
            Signed in as {user.name} · {organization.displayName || organization.name}
          </p>
        </div>
      </div>
      <ProfileSection user={user} />
      <EmailSection user={user}>{!ctx.config.iam && <ChangeEmail recent={recent} />}</EmailSection>
      {ctx.config.iam ? (
        <IamPasswordSection />
      ) : (
        <>
          <PasswordSection
            user={user}
            hasPassword={await hasPassword(ctx, actor)}
            recent={recent}
            hint={passwordHintOf(organization)}
          />
          <PasskeySection />
          <TwoStepSection />
          <LinkedSection />
        </>
      )}
      <DevicesSection userId={user.id} editable />
      <ConnectedSection userId={user.id} editable />
      <DownloadSection />
      {!ctx.config.iam && <DeleteAccountSection username={user.name} recent={recent} />}
    </>
  );
}
