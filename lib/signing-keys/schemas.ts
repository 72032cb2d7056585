import { z } from "zod";
import { displayName, id, line, name, version } from "@/lib/schemas";

export const DEFAULT_KEY_NAME = "cert-default";

export const keyType = z.enum(["rsa-2048", "rsa-4096", "es256"], "Choose RSA 2048, RSA 4096 or ES256.");

export type KeyType = z.infer<typeof keyType>;

export const keyTypeLabels: Record<KeyType, string> = {
  "rsa-2048": "RSA 2048",
  "rsa-4096": "RSA 4096",
  es256: "ES256",
};

/** Also takes the one-line form that a .env file holds. */
const pem = z
  .string()
  .max(20_000, "This is too long to be one PEM block.")
  .transform((text) => text.replace(/\\n|\r\n?/g, "\n").trim());

const material = z
  .object({
    type: keyType,
    years: z.coerce.number().int().min(1, "Use 1 to 100 years.").max(100, "Use 1 to 100 years."),
    /** A key to use in place of a generated one. Owners alone may supply it. */
    privateKey: pem,
    certificate: pem,
    /** The id that tokens already signed with the supplied key carry. */
    kid: line(200),
  })
  .partial();

const WEEK_MINUTES = 7 * 24 * 60;

export const newSigningKey = material.extend({ orgId: id, name, displayName: displayName.optional() });
export const signingKeyPatch = z.object({ name, displayName }).partial().extend({ version });
export const signingKeyForm = signingKeyPatch.extend({ id });
export const rotation = material.extend({ noticeMinutes: z.coerce.number().int().min(0).max(WEEK_MINUTES) });

export type MaterialChoice = z.infer<typeof material>;
export type NewSigningKey = z.infer<typeof newSigningKey>;
export type SigningKeyPatch = z.infer<typeof signingKeyPatch>;
export type Rotation = z.infer<typeof rotation>;

/** A pair is published from `next` through `previous`, and signs while `current`. */
export type PairState = "next" | "current" | "previous" | "expired";

/** A certificate as the value of a variable in a .env file. */
export function oneLine(certificate: string): string {
  return certificate.trim().replaceAll("\n", "\\n");
}
