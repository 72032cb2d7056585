import { z } from "zod";
import { line } from "@/lib/schemas";
import { portalFields } from "@/lib/sign-in/schemas";

export const MAX_PASSKEYS = 20;
export const MAX_PASSKEY_NAME = 60;
/** How long a challenge can be answered. */
export const CHALLENGE_MS = 10 * 60_000;

const UNREADABLE = "The browser's answer could not be read. Try the passkey again.";

const encoded = (max: number): z.ZodString =>
  z
    .string(UNREADABLE)
    .max(max, UNREADABLE)
    .regex(/^[\w-]+$/, UNREADABLE);

const credential = {
  // WebAuthn allows an id of 1,023 bytes.
  id: encoded(1364),
  rawId: encoded(1364),
  type: z.literal("public-key", UNREADABLE),
  clientExtensionResults: z.object({}, UNREADABLE),
};

const transport = z.enum(["ble", "cable", "hybrid", "internal", "nfc", "smart-card", "usb"]);

/** Browsers may name transports that did not exist when this was written. */
export const knownTransports = (names: string[]): z.infer<typeof transport>[] =>
  transport.options.filter((name) => names.includes(name));

const attestation = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded(4096),
    attestationObject: encoded(32_768),
    transports: z.array(z.string()).default([]).transform(knownTransports),
  }),
});

const assertion = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded(4096),
    authenticatorData: encoded(4096),
    signature: encoded(4096),
    userHandle: encoded(86).optional(),
  }),
});

/** The browser's answer when it makes a passkey. */
export type Attestation = z.infer<typeof attestation>;
/** Its answer when it uses one. */
export type Assertion = z.infer<typeof assertion>;

const json = z.string(UNREADABLE).transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue({ code: "custom", message: UNREADABLE });
    return z.NEVER;
  }
});

export const newPasskeyForm = z.object({ name: line(MAX_PASSKEY_NAME).optional(), answer: json.pipe(attestation) });

export type NewPasskey = z.infer<typeof newPasskeyForm>;

export const passkeySignInForm = z.object({ ...portalFields, answer: json.pipe(assertion) });

export const passkeyIdForm = z.object({ id: line(100) });

export const renamePasskeyForm = passkeyIdForm.extend({ name: line(MAX_PASSKEY_NAME).min(1, "Enter a name.") });
