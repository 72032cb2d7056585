import { RadioCards } from "@/components/ui/choice-fields";

export const apiAccessLabels = { decide: "Decide", manage: "Manage" };

const options = [
  { value: "decide", label: apiAccessLabels.decide, description: "Asks for decisions, and reads users and policies." },
  { value: "manage", label: apiAccessLabels.manage, description: "Does all that an admin of this organization can." },
];

export function ApiAccessField({ value = "decide" }: { value?: keyof typeof apiAccessLabels }) {
  return <RadioCards name="apiAccess" label="API access" options={options} defaultValue={value} />;
}
