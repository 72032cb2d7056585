import { LogIn, Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Identity } from "@/components/ui/avatar";
import { BadgeList } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { type Column, DataTable } from "@/components/ui/data-table";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { labelOf } from "@/lib/providers/providers-of";
import { listProviders, type ProviderView } from "@/lib/providers/read-providers";
import { typeLabels } from "@/lib/providers/schemas";
import { ProviderStatus } from "./provider-status";

export const metadata: Metadata = { title: "Providers" };

const columns: Column<ProviderView>[] = [
  {
    header: "Provider",
    sort: "name",
    cell: (provider) => <Identity name={labelOf(provider)} detail={typeLabels[provider.type]} />,
  },
  { header: "Status", cell: (provider) => <ProviderStatus provider={provider} /> },
  {
    header: "Applications",
    hideBelow: "md",
    cell: ({ applications }) => <BadgeList items={applications.map(({ name }) => name)} />,
  },
  { header: "Linked accounts", hideBelow: "sm", cell: ({ linkedAccounts }) => linkedAccounts },
];

export default async function ProvidersPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listProviders(ctx, actor, org.id, query));
  const create = can(ctx, actor, org.id, "provider", "create") && (
    <ButtonLink variant="primary" href="/admin/providers/new">
      <Plus /> New provider
    </ButtonLink>
  );
  return (
    <>
      <PageHeader
        title="Providers"
        description="Let people sign in with an account they already have."
        actions={create}
      />
      <DataTable
        label="Providers"
        search="Search by name"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/providers/${id}`}
        empty={{
          icon: <LogIn />,
          title: "No providers yet",
          description: "Add GitHub, Google, Microsoft, GitLab, or any OpenID Connect or OAuth 2.0 server.",
        }}
      />
    </>
  );
}
