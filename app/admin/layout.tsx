import type { Metadata } from "next";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { signOutAction } from "@/app/(portal)/sign-out/actions";
import { inConsole } from "@/app/_lib/session";
import { Navigation } from "@/components/console/navigation";
import { NoConsoleRole } from "@/components/console/no-console-role";
import { OrganizationSwitcher } from "@/components/console/organization-switcher";
import { Shell } from "@/components/console/shell";
import { parseTheme, THEME_COOKIE } from "@/components/console/theme";
import { UserMenu } from "@/components/console/user-menu";
import { can } from "@/lib/access/authorize";
import { listOrganizations } from "@/lib/organizations/read-organizations";
import { findDestinationsAction, searchOrganizationsAction, switchOrganizationAction } from "./actions";
import { navigation } from "./navigation";
import { palettePages } from "./palette-pages";

export const metadata: Metadata = { title: { default: "Console", template: "%s · Gatehouse" } };

export default async function ConsoleLayout({ children }: { children: ReactNode }) {
  const { ctx, actor, user, org } = await inConsole();
  const address = user.email ?? user.name;
  if (actor.grants.length === 0) return <NoConsoleRole address={address} />;

  const organizations = await listOrganizations(ctx, actor, { q: "", sort: "name", page: 1, pageSize: 8 });
  const links = navigation
    .filter(({ resource }) => can(ctx, actor, org.id, resource, "read"))
    .map(({ label, href, group, icon: Icon }) => ({ label, href, group, icon: <Icon /> }));
  const theme = parseTheme((await cookies()).get(THEME_COOKIE)?.value);

  return (
    <Shell
      palette={{ orgId: org.id, pages: palettePages(ctx, actor, org.id), search: findDestinationsAction }}
      sidebar={
        <>
          <OrganizationSwitcher
            current={{ id: org.id, label: org.displayName || org.name }}
            choices={organizations.rows.map(({ id, name, displayName }) => ({ id, label: displayName || name }))}
            total={organizations.total}
            action={switchOrganizationAction}
            search={searchOrganizationsAction}
          />
          <Navigation links={links} />
          <UserMenu name={user.displayName || user.name} address={address} theme={theme} signOut={signOutAction} />
        </>
      }
    >
      {children}
    </Shell>
  );
}
