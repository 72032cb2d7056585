import { signedIn } from "@/app/_lib/session";
import { LinkProviderButton } from "@/app/_lib/sso-buttons";
import { Avatar } from "@/components/ui/avatar";
import { Row, Rows, Section } from "@/components/ui/section";
import { offeredProviders } from "@/lib/identities/offers";
import { identitiesOf } from "@/lib/identities/read-identities";
import { signedInRecently } from "@/lib/sign-in/again";
import { LinkedRow } from "./linked-rows";
import { Entry } from "./session-sections";
import { SignInAgain } from "./sign-in-again";

export async function LinkedSection() {
  const { ctx, actor, session } = await signedIn();
  const [links, offers] = await Promise.all([
    identitiesOf(ctx, actor, actor.id),
    offeredProviders(ctx.db, actor.orgId),
  ]);
  const open = offers.filter(({ id, canSignIn }) => canSignIn && !links.some((link) => link.providerId === id));
  if (links.length + open.length === 0) return null;

  const recent = signedInRecently(ctx, session);
  const removable = (providerId: string) => offers.find(({ id }) => id === providerId)?.canUnlink ?? true;
  return (
    <Section
      flush
      title="Linked accounts"
      description="Accounts elsewhere that you can sign in with."
      actions={open.length > 0 && !recent && <SignInAgain>Sign in again to link</SignInAgain>}
    >
      <Rows>
        {links.map((link) => (
          <LinkedRow key={link.id} own link={link} removable={removable(link.providerId)} />
        ))}
        {open.map(({ id, label }) => (
          <Row key={id} actions={recent && <LinkProviderButton providerId={id} name={label} />}>
            <Entry name={label} picture={<Avatar name={label} />}>
              Not linked
            </Entry>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
