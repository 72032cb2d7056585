import { Certificate } from "@/components/console/keys/certificate";
import { MaterialFields } from "@/components/console/keys/material-fields";
import { Alert } from "@/components/ui/alert";
import { Code } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { SelectField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Row, Rows, Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import type { KeyView } from "@/lib/signing-keys/read-keys";
import { rotateKeyAction, withdrawPairAction } from "../actions";

interface Props {
  signingKey: KeyView;
  editable: boolean;
}

const notices = [
  { value: "10080", label: "In 7 days" },
  { value: "1440", label: "In 24 hours" },
  { value: "60", label: "In 1 hour" },
  { value: "0", label: "Now, because the key has leaked" },
];

export function PinWarning() {
  return (
    <Alert tone="warning" title="Casdoor's SDKs pin the certificate">
      They never fetch a new one, so they refuse every new token until you give them its PEM. OpenID Connect clients
      follow by themselves.
    </Alert>
  );
}

export function RotateKey({ signingKey, maySupply }: { signingKey: KeyView; maySupply: boolean }) {
  return (
    <Dialog title={`Rotate ${signingKey.name}`} trigger="Rotate">
      <Form action={rotateKeyAction} hidden={{ id: signingKey.id }} submit="Rotate key">
        <PinWarning />
        <SelectField
          name="noticeMinutes"
          label="Start signing"
          options={notices}
          defaultValue="1440"
          hint="The new certificate is published at once. The old one stays until its tokens have expired."
        />
        <MaterialFields type={signingKey.current.type} maySupply={maySupply} />
      </Form>
    </Dialog>
  );
}

export function NextCertificate({ signingKey: { id, name, next }, editable }: Props) {
  if (!next) return null;
  const cancel = (
    <ConfirmDialog
      trigger="Cancel rotation"
      title="Cancel the rotation?"
      description="The next certificate is discarded, and the current one goes on signing."
      confirm="Discard certificate"
      action={withdrawPairAction}
      hidden={{ id, kid: next.kid }}
    />
  );
  const description = (
    <>
      Published already. It starts signing on <Time value={next.signsFrom} format="exact" />.
    </>
  );
  return (
    <Section split title="Next certificate" description={description} actions={editable && cancel}>
      <PinWarning />
      <Certificate pair={next} fileName={`${name}-next`} />
    </Section>
  );
}

export function PreviousCertificates({ signingKey: { id, previous }, editable }: Props) {
  if (previous.length === 0) return null;
  const withdraw = (kid: string) => (
    <ConfirmDialog
      trigger="Withdraw"
      title="Withdraw this certificate?"
      description="Gatehouse stops accepting the tokens it signed. An SDK that pins it accepts them until you replace its PEM."
      confirm="Withdraw certificate"
      action={withdrawPairAction}
      hidden={{ id, kid }}
    />
  );
  return (
    <Section flush title="Previous certificates" description="They sign nothing more. Withdraw one if it has leaked.">
      <Rows>
        {previous.map(({ kid, publishedUntil }) => (
          <Row key={kid} actions={editable && withdraw(kid)}>
            <Code>{kid}</Code>
            <p className="mt-1 text-[13px] text-muted">
              Published until <Time value={publishedUntil} format="exact" />
            </p>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
