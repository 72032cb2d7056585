import { Upload, UsersRound } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Identity } from "@/components/ui/avatar";
import { ButtonLink } from "@/components/ui/button";
import { type Column, DataTable } from "@/components/ui/data-table";
import type { Filter } from "@/components/ui/list-controls";
import { PageHeader } from "@/components/ui/page-header";
import { SelectAll, Selection, SelectRow } from "@/components/ui/selection";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { consoleRoleLabels } from "@/lib/access/schemas";
import { passwordHintOf } from "@/lib/passwords/rules";
import { listUsers, type UserView } from "@/lib/users/read-users";
import { userQuery } from "@/lib/users/schemas";
import { BulkActions } from "./bulk-actions";
import { userHref } from "./href";
import { ExportUsersDialog } from "./import/export-dialog";
import { NewUserDialog } from "./new-user-dialog";
import { ConsoleRoleBadges, UserStatus } from "./user-badges";

export const metadata: Metadata = { title: "Users" };

const statusChoices = [
  { value: "active", label: "Active" },
  { value: "disabled", label: "Disabled" },
  { value: "unverified", label: "Email not verified" },
];

const roleChoices = Object.entries(consoleRoleLabels).map(([value, { label }]) => ({ value, label }));

const quietTime = (value: Date | null) => (
  <span className="text-[13px] text-muted">
    <Time value={value} />
  </span>
);

const roleColumn: Column<UserView> = {
  header: "Console role",
  hideBelow: "md",
  cell: (user) => <ConsoleRoleBadges user={user} />,
};

const columns: Column<UserView>[] = [
  {
    header: "Name",
    sort: "displayName",
    cell: (user) => <Identity avatar name={user.displayName || user.name} detail={user.email} />,
  },
  {
    header: "Username",
    sort: "name",
    hideBelow: "xl",
    cell: ({ name }) => <span className="block max-w-40 truncate text-muted">{name}</span>,
  },
  roleColumn,
  { header: "Status", cell: (user) => <UserStatus user={user} /> },
  { header: "Last sign-in", sort: "lastSignInAt", hideBelow: "sm", cell: (user) => quietTime(user.lastSignInAt) },
  { header: "Created", sort: "createdAt", hideBelow: "xl", cell: (user) => quietTime(user.createdAt) },
];

const select = {
  all: <SelectAll label="Select all on this page" />,
  row: (user: UserView) => <SelectRow id={user.id} label={`Select ${user.name}`} />,
};

export default async function UsersPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = userQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listUsers(ctx, actor, org.id, query));

  const passwords = !ctx.config.iam;
  const manages = can(ctx, actor, org.id, "user", "update");
  const seesRoles = can(ctx, actor, org.id, "console-role", "read");
  const filters: Filter[] = [{ name: "status", label: "Status", value: query.status, options: statusChoices }];
  if (seesRoles) {
    filters.push({ name: "consoleRole", label: "Console role", value: query.consoleRole, options: roleChoices });
  }

  return (
    <>
      <PageHeader
        title="Users"
        description={`Everyone with an account in ${org.displayName || org.name}.`}
        actions={
          can(ctx, actor, org.id, "user", "create") && (
            <>
              <ExportUsersDialog orgId={org.id} />
              <ButtonLink href="/admin/users/import">
                <Upload /> Import
              </ButtonLink>
              <NewUserDialog orgId={org.id} passwords={passwords} passwordHint={passwordHintOf(org)} />
            </>
          )
        }
      />
      <Selection ids={page.rows.map(({ id }) => id)}>
        <DataTable
          label="Users"
          page={page}
          query={query}
          columns={columns.filter((column) => seesRoles || column !== roleColumn)}
          filters={filters}
          select={manages ? select : undefined}
          rowHref={({ id }) => userHref(id)}
          empty={{
            icon: <UsersRound />,
            title: "No users yet",
            description: "People show here once they sign up, or once an admin adds them.",
          }}
        />
        {manages && <BulkActions orgId={org.id} passwords={passwords} />}
      </Selection>
    </>
  );
}
