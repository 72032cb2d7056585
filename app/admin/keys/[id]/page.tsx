import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Certificate } from "@/components/console/keys/certificate";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Row, Rows, Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import type { Reference } from "@/lib/roles/schemas";
import { maySupplyKey } from "@/lib/signing-keys/material";
import { getKey } from "@/lib/signing-keys/read-keys";
import { deleteKeyAction, makeDefaultKeyAction, updateKeyAction } from "../actions";
import { KeyHeader } from "./key-header";
import { NextCertificate, PinWarning, PreviousCertificates, RotateKey } from "./rotation";

export const metadata: Metadata = { title: "Signing key" };

function MakeDefault({ id, name }: Reference) {
  return (
    <ConfirmDialog
      tone="primary"
      trigger="Make default"
      title={`Make ${name} the default?`}
      description="From now on it signs for every application that names no key."
      confirm="Make default"
      action={makeDefaultKeyAction}
      hidden={{ id }}
    >
      <PinWarning />
    </ConfirmDialog>
  );
}

function DeleteKey({ id, name, used }: Reference & { used: boolean }) {
  const confirm = (
    <ConfirmDialog
      trigger="Delete"
      title={`Delete ${name}?`}
      description="Its private key is destroyed, and Gatehouse stops accepting the tokens it signed."
      confirm="Delete key"
      typedName={name}
      action={deleteKeyAction}
      hidden={{ id }}
    />
  );
  const description = used ? "First give its applications another key." : "Wait until its last tokens have expired.";
  return <Section tone="danger" title="Delete this key" description={description} actions={!used && confirm} />;
}

export default async function KeyPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const key = await forPage(getKey(ctx, actor, (await params).id));
  const { id, orgId, name, displayName, version, isDefault, signsFor } = key;
  const editable = can(ctx, actor, orgId, "signing-key", "update");
  const used = signsFor.length > 0;
  return (
    <>
      <KeyHeader
        signingKey={key}
        actions={
          editable && (
            <>
              {!isDefault && <MakeDefault id={id} name={name} />}
              {!key.next && <RotateKey signingKey={key} maySupply={maySupplyKey(ctx, actor)} />}
            </>
          )
        }
      />
      <Section
        split
        title="Current certificate"
        description="Give this to Casdoor's SDKs as their certificate. It is public; the private key is never shown."
      >
        <Certificate pair={key.current} fileName={name} />
      </Section>
      <NextCertificate signingKey={key} editable={editable} />
      <PreviousCertificates signingKey={key} editable={editable} />
      <Section
        flush
        title="Signs for"
        description={!used && "No application yet. Choose it in an application's settings."}
      >
        {used && (
          <Rows>
            {signsFor.map((application) => (
              <Row key={application.id}>
                <Link className="link wrap-anywhere" href={`/admin/applications/${application.id}`}>
                  {application.name}
                </Link>
              </Row>
            ))}
          </Rows>
        )}
      </Section>
      {editable && (
        <Section split title="Settings" description="A new name changes neither the certificate nor its key ID.">
          <Form action={updateKeyAction} hidden={{ id, version }} submit="Save" success="Saved.">
            <TextField name="name" label="Name" defaultValue={name} autoComplete="off" required />
            <TextField name="displayName" label="Display name" defaultValue={displayName} optional />
          </Form>
        </Section>
      )}
      {!isDefault && can(ctx, actor, orgId, "signing-key", "delete") && <DeleteKey id={id} name={name} used={used} />}
    </>
  );
}
