import {
  generateAuthenticationOptions,
  verifyAuthenticationResponse,
  type PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/server";
import { and, eq, lt } from "drizzle-orm";
import { passkeys, users, type Passkey, type User } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { clientNetwork } from "@/lib/throttle/network";
import { throttle } from "@/lib/throttle/throttle";
import { challengeIn, newChallenge, spendChallenge, type Challenge, type Purpose } from "./challenges";
import { relyingParty, userHandle } from "./relying-party";
import { CHALLENGE_MS, type Assertion } from "./schemas";
import { descriptorsOf } from "./store";

/** Answers with a bad signature allowed from one network in 15 minutes. Each is written to the audit log. */
export const BAD_ANSWERS = 30;

export interface PasskeyProof {
  user: User;
  passkey: Passkey;
  /** Whether the authenticator checked a PIN, a face or a finger, and not only that someone was there. */
  userVerified: boolean;
}

const purposeFor = (userId?: string): Purpose => (userId ? `second-step:${userId}` : "sign-in");

/** The RFC 8176 value for a passkey. */
export const methodOf = ({ synced }: Pick<Passkey, "synced">): string => (synced ? "swk" : "hwk");

/** Asks for a passkey of this user as their second step, or, with no user, for anyone's as the only step. */
export async function askForPasskey(ctx: Context, userId?: string): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return generateAuthenticationOptions({
    rpID: relyingParty(ctx).id,
    challenge: newChallenge(ctx, purposeFor(userId)),
    timeout: CHALLENGE_MS,
    allowCredentials: userId ? await descriptorsOf(ctx.db, userId) : undefined,
    userVerification: userId ? "discouraged" : "required",
  });
}

/** Checks the answer to `askForPasskey` for the same `userId`, and spends its challenge. */
export async function provePasskey(
  ctx: Context,
  { ip, userId }: { ip: string | null; userId?: string },
  answer: Assertion,
): Promise<PasskeyProof> {
  const challenge = challengeIn(ctx, purposeFor(userId), answer.response.clientDataJSON);
  const [found] = await ctx.db
    .select({ passkey: passkeys, user: users })
    .from(passkeys)
    .innerJoin(users, eq(users.id, passkeys.userId))
    .where(and(eq(passkeys.credentialId, answer.id), userId ? eq(users.id, userId) : undefined));
  if (!found) throw new Refusal("passkey.unknown");

  const signed = await verify(ctx, found.passkey, challenge, answer);
  if (!signed) {
    await throttle(ctx, [{ key: `passkey-from:${clientNetwork(ip)}`, max: BAD_ANSWERS, seconds: 15 * 60 }]);
    await change(ctx, anonymous(ip), async (_tx, record) => {
      record("login-failed", { object: found.user, after: { passkey: found.passkey.name } });
    });
    throw new Refusal("passkey.invalid");
  }

  await spendChallenge(ctx.db, challenge);
  const { newCounter, userVerified } = signed;
  // A passkey removed meanwhile must not get in, nor a count that another answer has passed.
  const [passkey] = await ctx.db
    .update(passkeys)
    .set({ counter: newCounter, lastUsedAt: ctx.now() })
    .where(and(eq(passkeys.id, found.passkey.id), lt(passkeys.counter, Math.max(newCounter, 1))))
    .returning();
  if (!passkey) throw new Refusal("passkey.invalid");
  return { user: found.user, passkey, userVerified };
}

async function verify(
  ctx: Context,
  passkey: Passkey,
  challenge: Challenge,
  answer: Assertion,
): Promise<{ newCounter: number; userVerified: boolean } | undefined> {
  const { id, origin } = relyingParty(ctx);
  const handle = answer.response.userHandle;
  if (handle && handle !== userHandle(passkey.userId)) return undefined;
  const publicKey = new Uint8Array(Buffer.from(passkey.publicKey, "base64url"));
  try {
    const { verified, authenticationInfo } = await verifyAuthenticationResponse({
      response: answer,
      credential: { id: passkey.credentialId, publicKey, counter: passkey.counter },
      expectedChallenge: challenge.text,
      expectedOrigin: origin,
      expectedRPID: id,
      requireUserVerification: false,
    });
    return verified ? authenticationInfo : undefined;
  } catch (err) {
    ctx.log.info({ err, passkey: passkey.id }, "A passkey's answer was refused");
    return undefined;
  }
}
