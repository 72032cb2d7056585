import { decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import type { Database } from "@/db/connect";
import { spentChallenges } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { digest } from "@/lib/tokens";
import { CHALLENGE_MS } from "./schemas";

/** What a challenge is good for, and for which user. */
export type Purpose = "sign-in" | `second-step:${string}` | `add:${string}`;

export interface Challenge {
  text: string;
  expiresAt: Date;
}

/** A challenge is its own expiry, sealed under its purpose. So showing the sign-in page writes nothing. */
export function newChallenge(ctx: Context, purpose: Purpose): Uint8Array<ArrayBuffer> {
  const expiry = String(ctx.now().getTime() + CHALLENGE_MS);
  return new Uint8Array(ctx.vault.sealBytes(Buffer.from(expiry), `passkey ${purpose}`));
}

/** The challenge that an answer names, if it is ours and in time. The answer's signature is not yet verified. */
export function challengeIn(ctx: Context, purpose: Purpose, clientDataJSON: string): Challenge {
  const challenge = open(ctx, purpose, clientDataJSON);
  if (!challenge || challenge.expiresAt <= ctx.now()) throw new Refusal("passkey.expired");
  return challenge;
}

function open(ctx: Context, purpose: Purpose, clientDataJSON: string): Challenge | undefined {
  try {
    const sealed = Buffer.from(decodeClientDataJSON(clientDataJSON).challenge, "base64url");
    const expiry = ctx.vault.openBytes(sealed, `passkey ${purpose}`).toString();
    // Encoded afresh, so that another spelling of the same bytes does not pass for an unspent challenge.
    return { text: sealed.toString("base64url"), expiresAt: new Date(Number(expiry)) };
  } catch {
    return undefined;
  }
}

/** The primary key decides, so of two simultaneous answers one gets through. */
export async function spendChallenge(db: Database, { text, expiresAt }: Challenge): Promise<void> {
  // Kept a while longer, for a node whose clock is behind the sweeper's.
  const row = { id: digest(text), expiresAt: new Date(expiresAt.getTime() + CHALLENGE_MS) };
  const [spent] = await db.insert(spentChallenges).values(row).onConflictDoNothing().returning();
  if (!spent) throw new Refusal("passkey.expired");
}
