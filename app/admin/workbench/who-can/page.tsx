import { UsersRound } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { searchUsersAction } from "@/app/admin/users/actions";
import { AccessList } from "@/components/console/reach/access-list";
import { WhatCanForm, WhoCanForm } from "@/components/console/reach/question-forms";
import { EmptyState } from "@/components/ui/empty-state";
import { Section } from "@/components/ui/section";
import { listTerms, listWhatCan, listWhoCan } from "@/lib/reach/read-reach";
import { reachQuery } from "@/lib/reach/schemas";

export const metadata: Metadata = { title: "Who can" };

function exportHref(route: string, query: Record<string, string>): string {
  return `/api/${route}?${new URLSearchParams({ ...query, format: "csv" }).toString()}`;
}

export default async function WhoCanPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = reachQuery.parse(await searchParams);
  const { resource, action, scope } = query;
  const question = { resource, action, scope };
  const { ctx, actor, org } = await inConsole();
  const terms = await forPage(listTerms(ctx, actor, org.id));
  const what = query.user ? await forPage(listWhatCan(ctx, actor, org.id, { id: query.user })) : undefined;
  const who = !what && resource && action ? await forPage(listWhoCan(ctx, actor, org.id, question)) : undefined;
  return (
    <>
      <div className="grid gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,1fr)]">
        <Section title="Who can do this?">
          <WhoCanForm key={JSON.stringify(question)} asked={question} terms={terms} />
        </Section>
        <Section title="What can someone do?">
          <WhatCanForm
            key={query.user}
            user={what && { id: what.user.id, label: what.user.name }}
            search={searchUsersAction.bind(null, org.id)}
          />
        </Section>
      </div>
      {who && (
        <AccessList
          of="users"
          title={`Who can ${action} ${resource}${scope && ` in ${scope}`}`}
          reach={who}
          orgName={org.name}
          query={query}
          exportHref={exportHref("who-can", { owner: org.name, ...question })}
        />
      )}
      {what && (
        <AccessList
          of="grants"
          title={`What ${org.name}/${what.user.name} can do`}
          reach={what}
          orgName={org.name}
          query={query}
          exportHref={exportHref("what-can", { userId: `${org.name}/${what.user.name}` })}
        />
      )}
      {!who && !what && (
        <div className="card">
          <EmptyState
            icon={<UsersRound />}
            title="Review access"
            description="Name an action and a resource, or pick a user. Each answer gives its reason, and can be exported."
          />
        </div>
      )}
    </>
  );
}
