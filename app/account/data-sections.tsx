import { Download } from "lucide-react";
import { buttonClass } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Section } from "@/components/ui/section";
import { deleteOwnAccountAction } from "./actions";
import { SignInAgain } from "./sign-in-again";

export function DownloadSection() {
  return (
    <Section
      title="Your data"
      description="Your profile, groups, roles, linked accounts, devices and history, as one JSON file."
      actions={
        <a href="/api/download-account" download className={buttonClass()}>
          <Download /> Download your data
        </a>
      }
    />
  );
}

export function DeleteAccountSection({ username, recent }: { username: string; recent: boolean }) {
  const confirm = (
    <ConfirmDialog
      trigger="Delete account"
      title="Delete your account?"
      description="You are signed out everywhere, and lose your roles and linked accounts. This cannot be undone."
      confirm="Delete my account"
      typedName={username}
      action={deleteOwnAccountAction}
    />
  );
  return (
    <Section
      tone="danger"
      title="Delete your account"
      description="Removes it for good. Your organization's audit log keeps its history, and applications keep their own data."
      actions={recent ? confirm : <SignInAgain>Sign in again to delete it</SignInAgain>}
    />
  );
}
