import { Alert } from "@/components/ui/alert";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { CopyField } from "@/components/ui/copy";
import { SelectField } from "@/components/ui/fields";
import { Reveal } from "@/components/ui/reveal";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { endOverlapAction, replaceSecretAction } from "../actions";
import type { Editing } from "./edit-form";

const overlaps = [
  { value: "0", label: "At once" },
  { value: "1", label: "In an hour" },
  { value: "24", label: "In a day" },
  { value: "168", label: "In a week" },
];

export function Credentials({ application, editable, url, now }: Editing & { url: string; now: Date }) {
  const { id, name, clientId, hasSecret, oldSecretExpiresAt } = application;
  const confidential = application.clientType === "confidential";
  const overlapping = oldSecretExpiresAt !== null && oldSecretExpiresAt > now;
  return (
    <Section
      split
      title="Credentials"
      description={
        confidential ? "The secret is shown once. If it is lost, make a new one." : "A public client has no secret."
      }
    >
      <CopyField label="Client ID" value={clientId} />
      <CopyField label="Sign-in page" value={`${url}/?${new URLSearchParams({ application: name })}`} />
      {confidential && !hasSecret && <Alert tone="warning">It has no secret yet, so it cannot get tokens.</Alert>}
      {overlapping && (
        <Alert>
          The previous secret still works. It expires <Time value={oldSecretExpiresAt} />.
        </Alert>
      )}
      {editable && confidential && (
        <div className="flex flex-wrap gap-2">
          <ConfirmDialog
            trigger="New secret"
            tone="primary"
            title={`Make a new secret for ${name}?`}
            description="It is shown once. An overlap gives you time to deploy it, but allow none if the old one has leaked."
            confirm="Make a new secret"
            action={replaceSecretAction}
            hidden={{ id }}
            done={<Reveal label="Client secret" />}
          >
            {hasSecret && (
              <SelectField
                name="overlapHours"
                label="The current secret stops working"
                hint={overlapping ? "The one before it stops at once." : undefined}
                options={overlaps}
              />
            )}
          </ConfirmDialog>
          {overlapping && (
            <ConfirmDialog
              trigger="End the overlap"
              title="Stop the previous secret now?"
              description="Whatever still uses it is refused at once."
              confirm="Stop previous secret"
              action={endOverlapAction}
              hidden={{ id }}
            />
          )}
        </div>
      )}
    </Section>
  );
}
