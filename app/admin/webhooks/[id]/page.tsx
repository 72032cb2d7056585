import { Alert } from "@/components/ui/alert";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { SelectField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Reveal } from "@/components/ui/reveal";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { DAY_SECONDS } from "@/lib/webhooks/schemas";
import { deleteWebhookAction, rotateWebhookSecretAction, updateWebhookAction } from "../actions";
import { SecretField, WebhookFields } from "../webhook-fields";
import { viewedWebhook, type WebhookPageProps } from "./viewed-webhook";

const overlaps = [
  { value: String(DAY_SECONDS), label: "For a day" },
  { value: String(7 * DAY_SECONDS), label: "For a week" },
  { value: "0", label: "Not at all" },
];

function RotateSecret({ id }: { id: string }) {
  return (
    <Dialog
      trigger="Rotate"
      title="Rotate the signing secret"
      description="For a while deliveries carry two signatures, so the receiver can change over without losing any. A secret from an earlier rotation stops signing at once."
    >
      <Form
        action={rotateWebhookSecretAction}
        hidden={{ id }}
        submit="Rotate secret"
        done={<Reveal name="secret" label="New signing secret" />}
      >
        <SelectField name="secretOverlap" label="Keep signing with the current secret" options={overlaps} />
        <SecretField />
      </Form>
    </Dialog>
  );
}

export default async function WebhookPage(props: WebhookPageProps) {
  const { ctx, actor, webhook, editable } = await viewedWebhook(props);
  const { id, name, version, oldSecretExpiresAt } = webhook;
  const remove = (
    <ConfirmDialog
      trigger="Delete"
      title={`Delete ${name}?`}
      description="Its deliveries go with it, also those that have not arrived yet."
      confirm="Delete webhook"
      typedName={name}
      action={deleteWebhookAction}
      hidden={{ id }}
    />
  );
  return (
    <>
      <Section
        split
        title="Settings"
        description="Retries and replays use the new address and headers, and keep the body they had."
      >
        <Form
          action={updateWebhookAction}
          hidden={{ id, version }}
          submit={editable ? "Save" : undefined}
          success="Saved."
        >
          <fieldset disabled={!editable} className="contents">
            <WebhookFields webhook={webhook} />
          </fieldset>
        </Form>
      </Section>
      <Section
        title="Signing secret"
        description="It is shown only when it is made. If it is lost or has leaked, rotate it."
        actions={editable && <RotateSecret id={id} />}
      >
        {oldSecretExpiresAt && (
          <Alert>
            The previous secret signs as well until <Time value={oldSecretExpiresAt} format="datetime" />.
          </Alert>
        )}
      </Section>
      {can(ctx, actor, webhook.orgId, "webhook", "delete") && (
        <Section
          tone="danger"
          title="Delete this webhook"
          description="To keep its deliveries, switch it off instead."
          actions={remove}
        />
      )}
    </>
  );
}
