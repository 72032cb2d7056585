import { ObjectTabs } from "@/app/admin/history";
import { DecidedBy } from "@/components/console/models/decided-by";
import { SourceBadge } from "@/components/console/rule-sets/source-badge";
import { ExportDialog, ImportDialog } from "@/components/console/rule-sets/transfer-dialogs";
import { kindLabel } from "@/components/console/rule-sets/wording";
import { Alert } from "@/components/ui/alert";
import { Code } from "@/components/ui/code-block";
import { PageHeader } from "@/components/ui/page-header";
import { exportRulesAction, importRulesAction } from "../actions";
import type { OpenSet } from "./open-set";

function Transfer({ set, orgName, may }: OpenSet) {
  return (
    <>
      {may("update") && !set.static && <ImportDialog ruleSetId={set.id} orgName={orgName} action={importRulesAction} />}
      <ExportDialog ruleSetId={set.id} action={exportRulesAction} />
    </>
  );
}

/** `shown` is the type of the rules on the page, if it lists any. */
export function SetHeader({ open, shown }: { open: OpenSet; shown?: string }) {
  const { set, model, kinds } = open;
  const href = `/admin/rule-sets/${set.id}`;
  return (
    <>
      <PageHeader
        title={set.displayName || set.name}
        badge={<SourceBadge set={set} />}
        description={set.description}
        breadcrumb={[{ label: "Rule sets", href: "/admin/rule-sets" }]}
        actions={<Transfer {...open} />}
      />
      <DecidedBy
        model={{ id: set.modelId, name: set.model.name }}
        report={{ valid: true, request: model.request, ...model.indexing }}
      />
      {set.fileProblem && (
        <Alert tone="danger" title="A file is broken, so the last good version still decides.">
          {set.fileProblem}
        </Alert>
      )}
      {set.static && (
        <Alert>
          This set comes from files in <Code>GATEHOUSE_POLICY_DIR</Code>. Change it there.
        </Alert>
      )}
      <ObjectTabs
        object={set}
        href={href}
        tabs={[
          ...kinds.map(({ ptype, count }) => ({
            label: kindLabel(ptype),
            href: `${href}?ptype=${ptype}`,
            count,
            current: ptype === shown,
          })),
          { label: "Usage", href: `${href}/usage` },
          { label: "Settings", href: `${href}/settings` },
        ]}
      />
    </>
  );
}
