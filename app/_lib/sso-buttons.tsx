import { startLinkAction, startProviderSignInAction, startProviderTestAction } from "@/app/(portal)/callback/actions";
import { Divider } from "@/components/portal/portal-card";
import { ProviderButtons, type ProviderChoice } from "@/components/portal/provider-buttons";
import { Form, SubmitButton } from "@/components/ui/form";
import { portalParams, type Portal } from "@/lib/sign-in/portal";

interface SignInProps {
  portal: Portal;
  providers: ProviderChoice[];
  divided?: boolean;
  invitationCode?: string;
}

/** "Continue with…", for the sign-in and sign-up pages. `divided` parts it from a form above. */
export function SignInWithProviders(props: SignInProps) {
  const { portal, providers, divided, invitationCode } = props;
  const hidden = { ...portalParams(portal), ...(invitationCode && { invitationCode }) };
  if (providers.length === 0) return null;
  return (
    <>
      {divided && <Divider />}
      <ProviderButtons action={startProviderSignInAction} hidden={hidden} providers={providers} />
    </>
  );
}

/** Links the provider to the signed-in person, and returns to /account. */
export function LinkProviderButton({ providerId, name }: { providerId: string; name: string }) {
  return (
    <Form action={startLinkAction} hidden={{ providerId }} className="items-end">
      <SubmitButton variant="secondary" size="sm" aria-label={`Link ${name}`}>
        Link
      </SubmitButton>
    </Form>
  );
}

/** Runs the provider's flow for an admin, and ends on a page that shows the claims. */
export function TestProviderButton({ providerId }: { providerId: string }) {
  return (
    <Form action={startProviderTestAction} hidden={{ providerId }} className="max-w-sm items-end">
      <SubmitButton variant="secondary">Test</SubmitButton>
    </Form>
  );
}
