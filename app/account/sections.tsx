import type { ReactNode } from "react";
import { HiddenUsername } from "@/components/portal/hidden-username";
import { Status } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { PasswordField, TextField } from "@/components/ui/fields";
import { Form, FormActions, SubmitButton } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import type { MailedPurpose } from "@/lib/accounts/schemas";
import type { SignedIn } from "@/lib/sessions/find-session";
import {
  changePasswordAction,
  requestEmailChangeAction,
  sendOwnLinkAction,
  setFirstPasswordAction,
  updateOwnProfileAction,
} from "./actions";
import { SignInAgain } from "./sign-in-again";

interface Props {
  user: SignedIn["user"];
}

export function ProfileSection({ user }: Props) {
  return (
    <Section split title="Profile" description="What the applications you sign in to know about you.">
      <Form action={updateOwnProfileAction} hidden={{ version: user.version }} submit="Save profile" success="Saved.">
        <TextField name="displayName" label="Name" defaultValue={user.displayName} autoComplete="name" />
        <TextField name="phone" label="Phone" type="tel" defaultValue={user.phone} autoComplete="tel" />
      </Form>
    </Section>
  );
}

export function EmailSection({ user, children }: Props & { children?: ReactNode }) {
  return (
    <Section split title="Email" description="You sign in with it, and reset links go here.">
      {user.email ? (
        <p className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <span className="font-medium wrap-anywhere">{user.email}</span>
          {user.emailVerified ? <Status tone="success">Verified</Status> : <Status tone="warning">Not verified</Status>}
        </p>
      ) : (
        <p className="text-muted">Your account has no address, so you cannot reset a forgotten password yourself.</p>
      )}
      {user.email && !user.emailVerified && <SendLink purpose="verify-email" label="Send verification link" />}
      {children}
    </Section>
  );
}

export function ChangeEmail({ recent }: { recent: boolean }) {
  if (!recent) {
    return (
      <div>
        <SignInAgain>Sign in again to change it</SignInAgain>
      </div>
    );
  }
  return (
    <Form
      action={requestEmailChangeAction}
      submit="Change email"
      success="Check the new address for a link. Your email changes when you open it."
    >
      <TextField name="email" label="New email" inputMode="email" autoComplete="email" autoCapitalize="none" required />
    </Form>
  );
}

export function PasswordSection({
  user,
  hasPassword,
  recent,
  hint,
}: Props & { hasPassword: boolean; recent: boolean; hint: string }) {
  if (!hasPassword) {
    return (
      <Section
        split
        title="Password"
        description="Your account has no password. Set one to have another way to sign in."
      >
        {recent ? (
          <Form action={setFirstPasswordAction} submit="Set password">
            <HiddenUsername value={user.email ?? user.name} />
            <NewPassword hint={hint} />
          </Form>
        ) : (
          <div>
            <SignInAgain>Sign in again to set one</SignInAgain>
          </div>
        )}
      </Section>
    );
  }
  return (
    <Section split title="Password" description="Changing it signs you out on your other devices.">
      <Form
        action={changePasswordAction}
        submit="Change password"
        success="Password changed. Your other devices are signed out."
      >
        <HiddenUsername value={user.email ?? user.name} />
        <PasswordField name="oldPassword" label="Current password" autoComplete="current-password" required />
        <NewPassword hint={hint} />
      </Form>
    </Section>
  );
}

function NewPassword({ hint }: { hint: string }) {
  return <PasswordField name="newPassword" label="New password" hint={hint} autoComplete="new-password" required />;
}

export function IamPasswordSection() {
  return (
    <Section split title="Password" description="Your organization's identity server keeps it.">
      <FormActions>
        <ButtonLink href="/forgot">Reset password</ButtonLink>
      </FormActions>
    </Section>
  );
}

function SendLink({ purpose, label }: { purpose: MailedPurpose; label: string }) {
  return (
    <Form action={sendOwnLinkAction} hidden={{ purpose }} success="Check your email. A link is on its way.">
      <FormActions>
        <SubmitButton variant="secondary">{label}</SubmitButton>
      </FormActions>
    </Form>
  );
}
