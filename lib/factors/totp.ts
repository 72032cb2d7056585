import { Secret, TOTP } from "otpauth";

// SHA-1, six digits and 30 seconds are the defaults, and all that every app supports.

export function newSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What the QR code holds. */
export function setupUrl(secret: string, issuer: string, label: string): string {
  return new TOTP({ secret, issuer, label }).toString();
}

/** The step that a code belongs to, if that is the current one or its neighbour. */
export function stepOf(secret: string, typed: string, now: Date): number | undefined {
  const token = typed.normalize("NFKC").replace(/\s/g, "");
  if (!/^\d{6}$/.test(token)) return undefined;
  const [totp, timestamp] = [new TOTP({ secret }), now.getTime()];
  const drift = totp.validate({ token, timestamp, window: 1 });
  return drift === null ? undefined : totp.counter({ timestamp }) + drift;
}
