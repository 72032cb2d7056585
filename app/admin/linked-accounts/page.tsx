import { Link2 } from "lucide-react";
import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { UnlinkButton } from "@/app/account/linked-rows";
import { Identity } from "@/components/ui/avatar";
import { type Column, DataTable } from "@/components/ui/data-table";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listIdentities, type LinkedAccount } from "@/lib/identities/read-identities";
import { listQuery } from "@/lib/lists/schemas";
import { labelOf } from "@/lib/providers/providers-of";
import { userHref } from "../users/href";

export const metadata: Metadata = { title: "Linked accounts" };

const quietTime = (value: Date | null) => (
  <span className="text-[13px] text-muted">
    <Time value={value} />
  </span>
);

const columns: Column<LinkedAccount>[] = [
  {
    header: "User",
    sort: "user",
    cell: ({ userId, user, userEmail }) => (
      <Link href={`${userHref(userId)}/linked-accounts`} className="hover:underline">
        <Identity name={user} detail={userEmail} />
      </Link>
    ),
  },
  {
    header: "Provider and id",
    sort: "provider",
    cell: ({ provider, upstreamId }) => <Identity name={labelOf(provider)} detail={upstreamId} />,
  },
  { header: "Last used", sort: "lastUsedAt", hideBelow: "sm", cell: (link) => quietTime(link.lastUsedAt) },
  { header: "Linked", sort: "createdAt", hideBelow: "lg", cell: (link) => quietTime(link.createdAt) },
];

const unlinkColumn: Column<LinkedAccount> = {
  header: "Unlink",
  hideHeader: true,
  // A phone has no room for it. The user's own tab has the same button.
  hideBelow: "sm",
  align: "right",
  cell: (link) => <UnlinkButton link={link} />,
};

export default async function LinkedAccountsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listIdentities(ctx, actor, org.id, query));
  return (
    <>
      <PageHeader title="Linked accounts" description="Who signs in through which provider." />
      <DataTable
        label="Linked accounts"
        search="Search by user, provider or id"
        page={page}
        query={query}
        columns={can(ctx, actor, org.id, "user", "update") ? [...columns, unlinkColumn] : columns}
        empty={{
          icon: <Link2 />,
          title: "No linked accounts yet",
          description: "One shows here when someone signs in through a provider, or links it on their account page.",
        }}
      />
    </>
  );
}
