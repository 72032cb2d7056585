import { ScrollText } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { RequestValues } from "@/components/console/request-values";
import { Alert } from "@/components/ui/alert";
import { Status } from "@/components/ui/badge";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listDecisions, type LoggedDecision } from "@/lib/decision-log/read-log";
import { logQuery, type LogSettings } from "@/lib/decision-log/schemas";
import { getLogState } from "@/lib/decision-log/settings";
import { playgroundHref } from "@/lib/explain/schemas";
import { selectorParams, selectorWords } from "@/lib/policy-tests/schemas";
import { SettingsDialog } from "./settings-dialog";

export const metadata: Metadata = { title: "Decision log" };

const columns: Column<LoggedDecision>[] = [
  { header: "Request", cell: ({ request }) => <RequestValues request={request} /> },
  {
    header: "Answer",
    cell: ({ allowed }) => <Status tone={allowed ? "success" : "danger"}>{allowed ? "Allowed" : "Denied"}</Status>,
  },
  { header: "Asked of", hideBelow: "lg", cell: ({ selector }) => selectorWords(selector) },
  { header: "Caller", hideBelow: "md", cell: ({ caller }) => caller },
  { header: "Revision", hideBelow: "xl", align: "right", cell: ({ revision }) => revision },
  { header: "When", hideBelow: "sm", cell: ({ at }) => <Time value={at} /> },
];

const answers = [
  { value: "denied", label: "Denied" },
  { value: "allowed", label: "Allowed" },
];

function whatIsLogged({ mode, samplePercent }: LogSettings): string {
  if (mode === "off") return "The log is off";
  const noun = mode === "denials" ? "denial" : "decision";
  return samplePercent === 100 ? `Logging every ${noun}` : `Logging ${samplePercent}% of ${noun}s`;
}

export default async function DecisionsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = logQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const [state, page] = await forPage(
    Promise.all([getLogState(ctx, actor, org.id), listDecisions(ctx, actor, org.id, query)]),
  );

  return (
    <>
      <Section
        title={whatIsLogged(state)}
        description="What applications asked, and the answer they got. An entry opens in the playground, which explains today's answer."
        actions={can(ctx, actor, org.id, "decision-log", "update") && <SettingsDialog orgId={org.id} state={state} />}
      />
      {state.lastDroppedAt && (
        <Alert tone="warning">
          Entries dropped rather than slow a decision: {state.dropped.toLocaleString("en")}. The latest:{" "}
          <Time value={state.lastDroppedAt} />. If this keeps rising, log a smaller sample.
        </Alert>
      )}
      <DataTable
        label="Decisions"
        search="Search by request or caller"
        page={page}
        query={query}
        columns={columns}
        filters={[{ name: "answer", label: "Answer", value: query.answer, options: answers }]}
        rowHref={({ selector, request }) => playgroundHref(selectorParams(org.name, selector), request)}
        empty={{
          icon: <ScrollText />,
          title: "No decisions logged",
          description:
            state.mode === "off"
              ? "An admin can switch the log on in its settings."
              : "They will show here once an application asks.",
        }}
      />
    </>
  );
}
