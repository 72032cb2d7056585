import { Badge } from "@/components/ui/badge";
import { RadioCards } from "@/components/ui/choice-fields";
import { Code } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Row, Rows, Section } from "@/components/ui/section";
import type { CustomClaim } from "@/lib/applications/schemas";
import { removeClaimAction, saveClaimAction } from "../../actions";
import type { Editing } from "../edit-form";

const sources = [
  { value: "field", label: "A field", description: "Such as email, roles or Properties.team." },
  {
    value: "template",
    label: "A template",
    description: "Text with $user.owner, .name, .id, .email, .phone, .roles, .permissions or .groups.",
  },
];

const types = [
  { value: "string", label: "String: the first value" },
  { value: "array", label: "Array: every value" },
];

function ClaimForm({ id, claim }: { id: string; claim?: CustomClaim }) {
  return (
    <Form action={saveClaimAction} hidden={{ id, replaces: claim?.name ?? "" }} submit="Save claim">
      <TextField name="name" label="Claim name" autoComplete="off" defaultValue={claim?.name} required />
      <RadioCards name="source" label="Taken from" options={sources} defaultValue={claim?.source ?? "field"} />
      <TextField name="value" label="Value" autoComplete="off" defaultValue={claim?.value} required />
      <SelectField name="type" label="Type" options={types} defaultValue={claim?.type ?? "string"} />
    </Form>
  );
}

function ClaimActions({ id, claim }: { id: string; claim: CustomClaim }) {
  return (
    <>
      <Dialog title={`Edit ${claim.name}`} trigger="Edit">
        <ClaimForm id={id} claim={claim} />
      </Dialog>
      <ConfirmDialog
        trigger="Remove"
        title={`Remove ${claim.name}?`}
        description="Tokens issued from now on will not carry it."
        confirm="Remove claim"
        action={removeClaimAction}
        hidden={{ id, name: claim.name }}
      />
    </>
  );
}

export function CustomClaims({ application: { id, customClaims }, editable }: Editing) {
  const add = (
    <Dialog title="New claim" trigger="New claim">
      <ClaimForm id={id} />
    </Dialog>
  );
  return (
    <Section
      flush
      title="Custom claims"
      description="Added to access tokens, ID tokens and userinfo. They never replace a claim that is there already."
      actions={editable && add}
    >
      <Rows>
        {customClaims.map((claim) => (
          <Row key={claim.name} actions={editable && <ClaimActions id={id} claim={claim} />}>
            <p className="font-medium wrap-anywhere">
              {claim.name} <Badge>{claim.type}</Badge>
            </p>
            <Code>{claim.value}</Code>
          </Row>
        ))}
        {customClaims.length === 0 && (
          <Row>
            <p className="text-muted">None yet.</p>
          </Row>
        )}
      </Rows>
    </Section>
  );
}
