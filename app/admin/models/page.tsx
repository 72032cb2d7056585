import { Braces, Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { IndexingStatus, StaticBadge } from "@/components/console/models/model-badges";
import { counted, listed } from "@/components/console/roles/wording";
import { ButtonLink } from "@/components/ui/button";
import { DataTable, type Column } from "@/components/ui/data-table";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { inspectModel } from "@/lib/models/inspect-model";
import { listModels, type ListedModel } from "@/lib/models/read-models";

export const metadata: Metadata = { title: "Models" };

function Summary({ model }: { model: ListedModel }) {
  return (
    <>
      {model.name} {model.static && <StaticBadge />}
      <span className="line-clamp-2 text-[13px] font-normal text-muted">{model.description || model.displayName}</span>
      {model.fileProblem && (
        <span className="line-clamp-3 text-[13px] font-normal wrap-anywhere text-danger">
          The last good version is in use. {model.fileProblem}
        </span>
      )}
    </>
  );
}

function Lookup({ text }: { text: string }) {
  const report = inspectModel(text);
  return (
    <>
      <IndexingStatus report={report} />
      <p className="mt-1 max-w-md text-[13px] text-muted max-sm:hidden">
        {report.valid ? report.reason : report.message}
      </p>
    </>
  );
}

function usedBy({ ruleSetCount, permissionCount }: ListedModel): string {
  const counts = Object.entries({ "rule set": ruleSetCount, permission: permissionCount });
  return listed(counts.flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []))) || "Nothing";
}

const columns: Column<ListedModel>[] = [
  { header: "Model", sort: "name", cell: (model) => <Summary model={model} /> },
  { header: "Look-up", cell: ({ text }) => <Lookup text={text} /> },
  { header: "Used by", hideBelow: "md", cell: usedBy },
];

export default async function ModelsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listModels(ctx, actor, org.id, query));
  const create = can(ctx, actor, org.id, "model", "create") && (
    <ButtonLink variant="primary" href="/admin/models/new">
      <Plus /> New model
    </ButtonLink>
  );
  return (
    <>
      <PageHeader
        title="Models"
        description="What a request looks like, and when a rule matches it."
        actions={create}
      />
      <DataTable
        label="Models"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/models/${id}`}
        empty={{
          icon: <Braces />,
          title: "No models yet",
          description: "Permissions work without one. Add a model for URL patterns, attributes or a rule set.",
        }}
      />
    </>
  );
}
