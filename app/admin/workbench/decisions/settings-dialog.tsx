import { RadioCards } from "@/components/ui/choice-fields";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import type { LogState } from "@/lib/decision-log/settings";
import { updateDecisionLogAction } from "./actions";

const modes = [
  { value: "off", label: "Nothing" },
  { value: "denials", label: "Denials" },
  { value: "all", label: "Every decision" },
];

export function SettingsDialog({ orgId, state }: { orgId: string; state: LogState }) {
  return (
    <Dialog
      title="Decision log settings"
      description="Requests are kept as they were sent, with any personal data in them."
      trigger="Settings"
    >
      <Form action={updateDecisionLogAction} hidden={{ orgId, version: state.version }} submit="Save">
        <RadioCards name="mode" label="What to log" columns={1} options={modes} defaultValue={state.mode} />
        <TextField
          name="samplePercent"
          label="Sample, in percent"
          hint="Below 100, entries are picked at random."
          inputMode="decimal"
          defaultValue={String(state.samplePercent)}
          required
        />
      </Form>
    </Dialog>
  );
}
