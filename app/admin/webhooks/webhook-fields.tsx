import { EventsField } from "@/components/console/webhooks/events-field";
import { HeadersField } from "@/components/console/webhooks/headers-field";
import { RadioCards, Switch } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { ListField } from "@/components/ui/list-field";
import { eventGroups, events } from "@/lib/changes/events";
import type { WebhookView } from "@/lib/webhooks/read-webhooks";

const groups = eventGroups.map((group) => ({
  group,
  events: Object.entries(events)
    .filter(([, entry]) => entry.group === group)
    .map(([name, { description }]) => ({ name, description })),
}));

const formats = [
  { value: "event", label: "Event", description: "The event, the person concerned, the actor and the object." },
  { value: "record", label: "Casdoor record", description: "For a receiver that was written for Casdoor." },
];

export function WebhookFields({ webhook }: { webhook?: WebhookView }) {
  return (
    <>
      <TextField name="name" label="Name" defaultValue={webhook?.name} autoComplete="off" required />
      <TextField
        name="url"
        label="Address"
        type="url"
        defaultValue={webhook?.url}
        placeholder="https://example.com/hooks/gatehouse"
        hint="Redirects are not followed. A private address must be in GATEHOUSE_OUTBOUND_ALLOW."
        autoComplete="off"
        required
      />
      <Switch
        name="enabled"
        label="Enabled"
        hint="Events that happen while it is off are never sent."
        defaultChecked={webhook?.enabled ?? true}
      />
      <EventsField groups={groups} defaultValue={webhook?.events} />
      <HeadersField defaultValue={webhook?.headers} />
      <RadioCards
        name="payloadFormat"
        label="Body"
        options={formats}
        defaultValue={webhook?.payloadFormat ?? "event"}
      />
      <ListField
        name="objectFields"
        label="Object fields"
        hint="Only these fields of the event's object are sent. Leave it empty to send all."
        defaultValue={webhook?.objectFields.filter((field) => field !== "All")}
        placeholder="All"
        mono
      />
      <FieldRow>
        <TextField name="maxRetries" label="Retries" type="number" defaultValue={webhook?.maxRetries ?? 3} required />
        <TextField
          name="retryInterval"
          label="Seconds before the first retry"
          type="number"
          hint="The wait doubles each time, up to an hour."
          defaultValue={webhook?.retryInterval ?? 30}
          required
        />
      </FieldRow>
    </>
  );
}

export function SecretField() {
  return (
    <TextField
      name="secret"
      label="Your own signing secret"
      placeholder="whsec_…"
      hint="Leave it empty to have one made."
      autoComplete="off"
      optional
      mono
    />
  );
}
