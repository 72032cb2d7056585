import { RadioCards } from "@/components/ui/choice-fields";

const options = [
  { value: "confidential", label: "Confidential", description: "Runs on a server, and keeps a secret." },
  { value: "public", label: "Public", description: "Runs in a browser or on a device. No secret; PKCE is required." },
];

export function ClientTypeField({ value = "confidential", hint }: { value?: string; hint?: string }) {
  return <RadioCards name="clientType" label="Client type" options={options} defaultValue={value} hint={hint} />;
}
