import { ConnectedSection, DevicesSection } from "@/app/account/session-sections";
import { type UserPageProps, viewedUser } from "../viewed-user";

export default async function UserSessionsPage(props: UserPageProps) {
  const { user, editable, isSelf } = await viewedUser(props);
  return (
    <>
      <DevicesSection userId={user.id} editable={editable || isSelf} />
      <ConnectedSection userId={user.id} editable={editable || isSelf} />
    </>
  );
}
