import clsx from "clsx";
import { FileLock } from "lucide-react";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { RuleSwitch } from "@/components/console/rule-sets/rule-switch";
import { ruleText, visible } from "@/components/console/rule-sets/wording";
import { Status } from "@/components/ui/badge";
import type { Column } from "@/components/ui/data-table";
import { Time } from "@/components/ui/time";
import type { RuleView } from "@/lib/rules/schemas";
import { setRuleActiveAction } from "../actions";
import type { Kind, OpenSet } from "./open-set";
import { RuleActions } from "./rule-dialogs";

export function ruleColumns(set: OpenSet["set"], kind: Kind, editable: boolean): Column<RuleView>[] {
  function state(rule: RuleView) {
    if (rule.static) return <Status icon={<FileLock />}>Static</Status>;
    if (!editable) return rule.active ? <Status tone="success">On</Status> : <Status>Off</Status>;
    return (
      <RuleSwitch
        rule={ruleText(rule)}
        active={rule.active}
        action={setRuleActiveAction}
        hidden={{ ruleSetId: set.id, ruleId: rule.id }}
      >
        <PreviewOf atOnce orgId={set.orgId} edit="switch-rule" />
      </RuleSwitch>
    );
  }
  const values = kind.columns.map((header, index): Column<RuleView> => ({
    header,
    sort: `v${index}`,
    cell: ({ values, active }) => (
      <div className={clsx("w-max max-w-56 font-mono text-[13px] wrap-anywhere", !active && "text-muted line-through")}>
        {visible(values[index] ?? "")}
      </div>
    ),
  }));
  const actions: Column<RuleView> = {
    header: "Actions",
    hideHeader: true,
    cell: (rule) => !rule.static && <RuleActions set={set} kind={kind} rule={rule} />,
  };
  return [
    ...values,
    {
      header: "Description",
      cell: ({ description }) => <div className="min-w-32 text-[13px] wrap-anywhere text-muted">{description}</div>,
    },
    {
      header: "Added",
      sort: "createdAt",
      cell: ({ author, createdAt }) => (
        <div className="grid text-[13px] whitespace-nowrap">
          <span title={author} className="max-w-40 truncate">
            {author}
          </span>
          <Time value={createdAt} />
        </div>
      ),
    },
    { header: "Active", cell: state },
    ...(editable ? [actions] : []),
  ];
}
