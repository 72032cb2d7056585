import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { findDeviceAction } from "./actions";

export function CodeCard({ problem }: { problem?: string }) {
  return (
    <PortalCard title="Connect a device" description="Enter the code that the device shows.">
      {problem && <Alert tone="danger">{problem}</Alert>}
      <Form action={findDeviceAction} submit="Continue">
        <TextField
          name="userCode"
          label="Code"
          placeholder="XXXX-XXXX"
          autoComplete="off"
          autoCapitalize="characters"
          spellCheck={false}
          mono
          autoFocus
          required
        />
      </Form>
    </PortalCard>
  );
}
