import { FlaskConical } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { DataTable } from "@/components/ui/data-table";
import { can } from "@/lib/access/authorize";
import { playgroundHref } from "@/lib/explain/schemas";
import { pageOfResults, runTests } from "@/lib/policy-tests/run-tests";
import { selectorParams, testsQuery } from "@/lib/policy-tests/schemas";
import { editColumn, testColumns } from "./columns";
import { RunInCi } from "./run-in-ci";

export const metadata: Metadata = { title: "Policy tests" };

const statuses = [
  { value: "failing", label: "Failing" },
  { value: "passing", label: "Passing" },
];

function Summary({ total, failing }: { total: number; failing: number }) {
  if (failing === 0)
    return <Alert tone="success">{total === 1 ? "The test passes" : `All ${total} tests pass`}.</Alert>;
  return (
    <Alert tone="warning">
      {total === 1 ? "The test fails" : `${failing} of ${total} tests ${failing === 1 ? "fails" : "fail"}`}. Open a test
      to see why it gets its answer.
    </Alert>
  );
}

export default async function TestsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = testsQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const results = await forPage(runTests(ctx, actor, org.id));

  return (
    <>
      {results.length > 0 && (
        <Summary total={results.length} failing={results.filter(({ passes }) => !passes).length} />
      )}
      <DataTable
        label="Tests"
        page={pageOfResults(results, query)}
        query={query}
        columns={can(ctx, actor, org.id, "policy-test", "update") ? [...testColumns, editColumn] : testColumns}
        filters={[{ name: "status", label: "Result", value: query.status, options: statuses }]}
        rowHref={({ selector, request }) => playgroundHref(selectorParams(org.name, selector), request)}
        empty={{
          icon: <FlaskConical />,
          title: "No tests yet",
          description:
            "Ask a request in the playground and save it. A change that would alter its answer is then stopped.",
          action: <ButtonLink href="/admin/workbench">Open the playground</ButtonLink>,
        }}
      />
      <RunInCi orgName={org.name} selectors={results.map(({ selector }) => selector)} />
    </>
  );
}
