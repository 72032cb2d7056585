import clsx from "clsx";
import { FileLock } from "lucide-react";
import { RuleSwitch } from "@/components/console/rule-sets/rule-switch";
import { ruleText, visible } from "@/components/console/rule-sets/wording";
import { Status } from "@/components/ui/badge";
import type { Column } from "@/components/ui/data-table";
import { Time } from "@/components/ui/time";
import type { RuleView } from "@/lib/rules/schemas";
import { setRuleActiveAction } from "../actions";
import type { Kind } from "./open-set";
import { RuleActions } from "./rule-dialogs";

export function ruleColumns(ruleSetId: string, kind: Kind, editable: boolean): Column<RuleView>[] {
  function state(rule: RuleView) {
    if (rule.static) return <Status icon={<FileLock />}>Static</Status>;
    if (!editable) return rule.active ? <Status tone="success">On</Status> : <Status>Off</Status>;
    return (
      <RuleSwitch
        label={`Active: ${ruleText(rule)}`}
        active={rule.active}
        action={setRuleActiveAction}
        hidden={{ ruleSetId, ruleId: rule.id }}
      />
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
    cell: (rule) => !rule.static && <RuleActions ruleSetId={ruleSetId} kind={kind} rule={rule} />,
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
