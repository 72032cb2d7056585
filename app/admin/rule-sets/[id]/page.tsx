import { Table2 } from "lucide-react";
import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { forPage } from "@/app/_lib/for-page";
import { ColumnFilters } from "@/components/console/rule-sets/column-filters";
import { NoMatches, Table } from "@/components/ui/data-table";
import { EmptyState } from "@/components/ui/empty-state";
import { ListToolbar } from "@/components/ui/list-controls";
import { Pagination } from "@/components/ui/pagination";
import { listQuery } from "@/lib/lists/schemas";
import { listRules } from "@/lib/rules/read-rules";
import { ruleQuery } from "@/lib/rules/schemas";
import { openSet, type SetPageProps } from "./open-set";
import { ruleColumns } from "./rule-columns";
import { AddRule } from "./rule-dialogs";
import { SetHeader } from "./set-header";

export const metadata: Metadata = { title: "Rules" };

const states = [
  { value: "true", label: "Active" },
  { value: "false", label: "Switched off" },
];

export default async function RulesPage(props: SetPageProps) {
  const open = await openSet(props);
  const { ctx, actor, set, kinds, may } = open;
  const params = await props.searchParams;
  const kind = kinds.find(({ ptype }) => ptype === params.ptype) ?? kinds[0] ?? notFound();
  const filters = kind.columns.map((label, index) => {
    const name = `v${index}`;
    return { name, label, value: listQuery.shape.q.parse(params[name]) };
  });
  const query = ruleQuery.parse({ ...params, ptype: kind.ptype, columns: filters.map(({ value }) => value) });
  const page = await forPage(listRules(ctx, actor, set.id, query));
  const add = may("update") && !set.static && <AddRule set={set} kind={kind} />;

  return (
    <>
      <SetHeader open={open} shown={kind.ptype} />
      {kind.count === 0 ? (
        <div className="card">
          <EmptyState
            icon={<Table2 />}
            title={`No ${kind.ptype} rules yet`}
            description={`Each has the values ${kind.columns.join(", ")}.`}
            action={add}
          />
        </div>
      ) : (
        <div key={kind.ptype} className="flex flex-col gap-3">
          <div className="flex flex-col gap-2 sm:flex-row sm:items-end">
            <ListToolbar
              q={query.q}
              search="Search rules"
              filters={[{ name: "active", label: "State", value: query.active?.toString(), options: states }]}
            />
            {add}
          </div>
          <ColumnFilters filters={filters} />
          {page.rows.length > 0 ? (
            <>
              <Table label="Rules" rows={page.rows} query={query} columns={ruleColumns(set, kind, may("update"))} />
              <Pagination page={page} />
            </>
          ) : (
            <NoMatches parameters={["q", "active", ...filters.map(({ name }) => name)]} />
          )}
        </div>
      )}
    </>
  );
}
