import type { Metadata } from "next";
import Link from "next/link";
import { pageOffer } from "@/app/_lib/offer";
import { SignInWithPasskey } from "@/app/_lib/passkeys";
import { pagePortal, passOnSignedIn, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { SignInWithProviders } from "@/app/_lib/sso-buttons";
import { HandoverLinks } from "@/components/portal/handover-links";
import { Divider, PortalCard } from "@/components/portal/portal-card";
import { SetupNeeded } from "@/components/portal/setup-needed";
import { PasswordField, TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { pendingAuthorization, providerHint } from "@/lib/oauth/authorization-request";
import { offersPasskeys } from "@/lib/passkeys/sign-in";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { passwordRefusal, portalBrand, portalParams, portalPath } from "@/lib/sign-in/portal";
import { portalProviders } from "@/lib/sso/start";
import { signInAction } from "./actions";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage(props: PortalPageProps) {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  if (await awaitsSetup(ctx, portal)) return <SetupNeeded />;
  await passOnSignedIn(portal);

  const offer = await pageOffer(portal, "/");
  if ("problem" in offer) return offer.problem;

  const brand = portalBrand(portal);
  const closed = passwordRefusal(portal);
  const sso = { portal, providers: await portalProviders(ctx, portal, "sign-in") };
  const hint = providerHint(portal);
  const hinted = sso.providers.find(({ name }) => name === hint?.name);
  if (hint && hinted) {
    const others = (
      <Link className="link" href={portalPath(hint.unhinted, "/")}>
        Sign in another way
      </Link>
    );
    return (
      <PortalCard title="Sign in" brand={brand} footer={others}>
        <SignInWithProviders portal={portal} providers={[hinted]} />
      </PortalCard>
    );
  }
  if ((closed || !offer.password) && sso.providers.length + offer.handovers.length > 0) {
    return (
      <PortalCard title="Sign in" brand={brand}>
        <SignInWithProviders {...sso} />
        <HandoverLinks links={offer.handovers} />
      </PortalCard>
    );
  }
  if (closed) return <PortalCard title="Sign-in is unavailable" description={closed.message} brand={brand} />;

  const signUp = offer.signUp !== "closed" && (
    <>
      New here?{" "}
      <Link className="link" href={portalPath(portal, "/signup")}>
        Create an account
      </Link>
    </>
  );
  const passkeys = offersPasskeys(ctx, portal);
  const forgot = (
    <Link className="link" href={portalPath(portal, "/forgot")}>
      Forgot password?
    </Link>
  );
  return (
    <PortalCard title="Sign in" brand={brand} footer={signUp}>
      <Form action={signInAction} hidden={portalParams(portal)} submit="Sign in">
        <TextField
          name="username"
          label="Email or username"
          defaultValue={pendingAuthorization(portal)?.loginHint}
          autoComplete={passkeys ? "username webauthn" : "username"}
          inputMode="email"
          autoCapitalize="none"
          spellCheck={false}
          autoFocus
          required
        />
        <PasswordField name="password" label="Password" autoComplete="current-password" aside={forgot} required />
      </Form>
      {(passkeys || sso.providers.length + offer.handovers.length > 0) && <Divider />}
      {passkeys && <SignInWithPasskey portal={portal} />}
      <SignInWithProviders {...sso} />
      <HandoverLinks links={offer.handovers} />
    </PortalCard>
  );
}
