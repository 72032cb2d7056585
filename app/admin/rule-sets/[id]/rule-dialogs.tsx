import { Pencil, Plus, Trash2 } from "lucide-react";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { ruleText } from "@/components/console/rule-sets/wording";
import { Code } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import type { RuleView } from "@/lib/rules/schemas";
import { addRuleAction, removeRuleAction, replaceRuleAction } from "../actions";
import type { Kind, OpenSet } from "./open-set";

interface Place {
  set: OpenSet["set"];
  kind: Kind;
}

const iconLook = { variant: "ghost", size: "icon" } as const;

function RuleFields({ kind, rule }: { kind: Kind; rule?: RuleView }) {
  return (
    <>
      {kind.columns.map((column, index) => (
        <TextField
          key={column}
          mono
          name={`v${index}`}
          label={column}
          hint={column === "eft" && "allow or deny"}
          defaultValue={rule?.values[index]}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
        />
      ))}
      <TextField name="description" label="Description" optional defaultValue={rule?.description} />
    </>
  );
}

export function AddRule({ set, kind }: Place) {
  const trigger = (
    <>
      <Plus /> Add rule
    </>
  );
  return (
    <Dialog
      title={`Add a ${kind.ptype} rule`}
      description="It goes last, and counts at once."
      trigger={trigger}
      triggerLook={{ variant: "primary" }}
    >
      <Form action={addRuleAction} hidden={{ ruleSetId: set.id, ptype: kind.ptype }} submit="Add rule">
        <RuleFields kind={kind} />
        <PreviewOf orgId={set.orgId} edit="add-rule" />
      </Form>
    </Dialog>
  );
}

export function RuleActions({ set, kind, rule }: Place & { rule: RuleView }) {
  const text = ruleText(rule);
  const key = { ruleSetId: set.id, ruleId: rule.id };
  return (
    <div className="flex justify-end">
      <Dialog
        title="Change this rule"
        description="New values remove the rule and add another in your name, which goes last."
        trigger={<Pencil />}
        triggerLook={iconLook}
        triggerLabel={`Change ${text}`}
      >
        <Form action={replaceRuleAction} hidden={{ ...key, ptype: kind.ptype }} submit="Replace rule">
          <RuleFields kind={kind} rule={rule} />
          <PreviewOf orgId={set.orgId} edit="replace-rule" />
        </Form>
      </Dialog>
      <ConfirmDialog
        title="Remove this rule?"
        description={
          <>
            <Code>{text}</Code> will be gone for good.{rule.active && " To keep it for later, switch it off instead."}
          </>
        }
        trigger={<Trash2 />}
        triggerLook={iconLook}
        triggerLabel={`Remove ${text}`}
        confirm="Remove rule"
        action={removeRuleAction}
        hidden={key}
      >
        <PreviewOf atOnce orgId={set.orgId} edit="remove-rule" />
      </ConfirmDialog>
    </div>
  );
}
