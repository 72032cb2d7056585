import { forPage } from "@/app/_lib/for-page";
import { LinkedRow } from "@/app/account/linked-rows";
import { Nothing } from "@/app/account/session-sections";
import { Rows, Section } from "@/components/ui/section";
import { identitiesOf } from "@/lib/identities/read-identities";
import { type UserPageProps, viewedUser } from "../viewed-user";

export default async function UserLinkedAccountsPage(props: UserPageProps) {
  const { ctx, actor, user, label, editable } = await viewedUser(props);
  const links = await forPage(identitiesOf(ctx, actor, user.id));
  return (
    <Section flush title="Linked accounts" description={`Accounts at providers that ${label} can sign in with.`}>
      <Rows>
        {links.length === 0 && <Nothing>None yet. People link a provider on their own account page.</Nothing>}
        {links.map((link) => (
          <LinkedRow key={link.id} link={link} removable={editable} />
        ))}
      </Rows>
    </Section>
  );
}
