import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ObjectTabs } from "@/app/admin/history";
import { Alert } from "@/components/ui/alert";
import { Avatar } from "@/components/ui/avatar";
import { Badge } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { canSeeSessions } from "@/lib/sessions/session-access";
import { userHref } from "../href";
import { UserStatus } from "../user-badges";
import { type UserPageProps, viewedUser } from "./viewed-user";

const tabs = [
  { label: "Profile", path: "" },
  { label: "Roles", path: "/roles" },
  { label: "Permissions", path: "/permissions" },
  { label: "Linked accounts", path: "/linked-accounts" },
  { label: "Sessions", path: "/sessions" },
];

export async function generateMetadata(props: UserPageProps): Promise<Metadata> {
  return { title: (await viewedUser(props)).label };
}

export default async function UserLayout(props: UserPageProps & { children: ReactNode }) {
  const { ctx, actor, user, label, isSelf, outranks } = await viewedUser(props);
  const allowed: Record<string, boolean> = {
    "/permissions": can(ctx, actor, user.orgId, "permission", "read"),
    "/sessions": canSeeSessions(ctx, actor, user),
  };
  const shown = tabs.filter(({ path }) => allowed[path] ?? true);
  return (
    <>
      <PageHeader
        title={label}
        description={user.email}
        breadcrumb={[{ label: "Users", href: "/admin/users" }]}
        leading={<Avatar name={label} size="lg" />}
        badge={
          <>
            <UserStatus user={user} />
            {isSelf && <Badge>You</Badge>}
          </>
        }
      />
      <ObjectTabs
        object={user}
        href={userHref(user.id)}
        tabs={shown.map(({ label, path }) => ({ label, href: userHref(user.id) + path }))}
      />
      {outranks && can(ctx, actor, user.orgId, "user", "update") && (
        <Alert>{label} holds a console role that you do not, so you cannot change this account.</Alert>
      )}
      {props.children}
    </>
  );
}
