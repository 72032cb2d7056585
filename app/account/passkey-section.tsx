import { KeyRound } from "lucide-react";
import { signedIn } from "@/app/_lib/session";
import { AddPasskey } from "@/components/passkeys/add-passkey";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Row, Rows, Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { passkeysWork } from "@/lib/passkeys/relying-party";
import { MAX_PASSKEY_NAME } from "@/lib/passkeys/schemas";
import { passkeysOf, type PasskeySummary } from "@/lib/passkeys/store";
import { signedInRecently } from "@/lib/sign-in/again";
import { addPasskeyAction, beginPasskeyAction, removePasskeyAction, renamePasskeyAction } from "./passkey-actions";
import { Entry, Nothing } from "./session-sections";
import { SignInAgain } from "./sign-in-again";

export async function PasskeySection() {
  const { ctx, user, session } = await signedIn();
  const passkeys = await passkeysOf(ctx.db, user.id);
  const work = passkeysWork(ctx);
  if (!work && passkeys.length === 0) return null;

  const recent = signedInRecently(ctx, session);
  const add = work && (
    <Dialog
      title="Add a passkey"
      description="Signing in any other way will then ask for a second step, which the passkey can be."
      trigger="Add a passkey"
    >
      <AddPasskey begin={beginPasskeyAction} action={addPasskeyAction} maxNameLength={MAX_PASSKEY_NAME} />
    </Dialog>
  );
  return (
    <Section
      flush
      title="Passkeys"
      description="Sign in with your fingerprint, face, screen lock or security key."
      actions={recent ? add : <SignInAgain>Sign in again for passkeys</SignInAgain>}
    >
      <Rows>
        {passkeys.map((passkey) => (
          <PasskeyRow key={passkey.id} passkey={passkey} removable={recent} />
        ))}
        {passkeys.length === 0 && <Nothing>You have no passkeys.</Nothing>}
      </Rows>
    </Section>
  );
}

function PasskeyRow({ passkey, removable }: { passkey: PasskeySummary; removable: boolean }) {
  const { id, name, synced, secondStepOnly, lastUsedAt } = passkey;
  const look = { variant: "secondary", size: "sm" } as const;
  const actions = (
    <div className="flex gap-2 max-sm:flex-col">
      <Dialog title="Rename passkey" trigger="Rename" triggerLook={look} triggerLabel={`Rename ${name}`}>
        <Form action={renamePasskeyAction} hidden={{ id }} submit="Rename">
          <TextField name="name" label="Passkey name" defaultValue={name} maxLength={MAX_PASSKEY_NAME} required />
        </Form>
      </Dialog>
      {removable && (
        <ConfirmDialog
          trigger="Remove"
          triggerLook={look}
          triggerLabel={`Remove ${name}`}
          title={`Remove ${name}?`}
          description="It will no longer sign you in. Delete it from your device or password manager too."
          confirm="Remove passkey"
          action={removePasskeyAction}
          hidden={{ id }}
        />
      )}
    </div>
  );
  return (
    <Row actions={actions}>
      <Entry name={name} picture={<KeyRound />}>
        <span>{synced ? "Synced" : "On one device"}</span>
        {secondStepOnly && <span>Second step only</span>}
        <span>
          {lastUsedAt && "Used "}
          <Time value={lastUsedAt} format="relative" fallback="Not used yet" />
        </span>
      </Entry>
    </Row>
  );
}
