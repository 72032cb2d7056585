import { Plus, Table2 } from "lucide-react";
import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { SourceBadge } from "@/components/console/rule-sets/source-badge";
import { Identity } from "@/components/ui/avatar";
import { DataTable, type Column } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Picker } from "@/components/ui/picker";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { listRuleSets, type ListedRuleSet } from "@/lib/rule-sets/read-rule-sets";
import { createRuleSetAction, modelChoicesAction } from "./actions";

export const metadata: Metadata = { title: "Rule sets" };

const columns: Column<ListedRuleSet>[] = [
  {
    header: "Rule set",
    sort: "name",
    cell: (set) => (
      <span className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <Identity name={set.name} detail={set.description || set.displayName} />
        <SourceBadge set={set} />
      </span>
    ),
  },
  { header: "Model", hideBelow: "sm", cell: ({ model }) => model.name },
  { header: "Rules", align: "right", cell: ({ ruleCount }) => ruleCount.toLocaleString("en") },
  { header: "Created", sort: "createdAt", hideBelow: "lg", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function NewRuleSet({ orgId }: { orgId: string }) {
  const trigger = (
    <>
      <Plus /> New rule set
    </>
  );
  const modelHint = (
    <>
      It names the rules’ columns and says when one matches. None yet? Start under{" "}
      <Link className="link" href="/admin/models">
        Models
      </Link>
      .
    </>
  );
  return (
    <Dialog title="New rule set" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createRuleSetAction} hidden={{ orgId }} submit="Create rule set">
        <TextField name="name" label="Name" hint="What programs call it, such as shop." autoComplete="off" required />
        <Picker name="modelId" label="Model" hint={modelHint} search={modelChoicesAction.bind(null, orgId)} />
        <TextField name="description" label="Description" optional />
      </Form>
    </Dialog>
  );
}

export default async function RuleSetsPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listRuleSets(ctx, actor, org.id, query));
  return (
    <>
      <PageHeader
        title="Rule sets"
        description="Raw Casbin rules under a model, for what roles and permissions cannot say."
        actions={can(ctx, actor, org.id, "rule-set", "create") && <NewRuleSet orgId={org.id} />}
      />
      <DataTable
        label="Rule sets"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/rule-sets/${id}`}
        empty={{
          icon: <Table2 />,
          title: "No rule sets yet",
          description: "A rule set holds the lines of a policy.csv. Import one, or write its rules here.",
        }}
      />
    </>
  );
}
