import {
  generateRegistrationOptions,
  verifyRegistrationResponse,
  type PublicKeyCredentialCreationOptionsJSON,
} from "@simplewebauthn/server";
import { decodeAttestationObject, isoCBOR } from "@simplewebauthn/server/helpers";
import { eq } from "drizzle-orm";
import { organizations, passkeys, recoveryCodes, type Passkey, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { lockEnrollee } from "@/lib/factors/lock-enrollee";
import { newRecoveryCodes, storeRecoveryCodes } from "@/lib/factors/recovery-codes";
import { Refusal } from "@/lib/refusal";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { aboutUser } from "@/lib/users/insert-user";
import { challengeIn, newChallenge, spendChallenge, type Challenge } from "./challenges";
import { relyingParty, userHandle } from "./relying-party";
import { CHALLENGE_MS, MAX_PASSKEYS, type Attestation, type NewPasskey } from "./schemas";
import { descriptorsOf } from "./store";

// These take a user, who may have no session yet. The caller has made sure who is asking.

export async function askForNewPasskey(ctx: Context, user: User): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const existing = await descriptorsOf(ctx.db, user.id);
  if (existing.length >= MAX_PASSKEYS) throw tooMany();
  const org = only(await ctx.db.select().from(organizations).where(eq(organizations.id, user.orgId)));
  const orgName = org.displayName || org.name;
  return generateRegistrationOptions({
    rpID: relyingParty(ctx).id,
    rpName: orgName,
    userID: new Uint8Array(Buffer.from(userHandle(user.id), "base64url")),
    userName: user.email ?? user.name,
    // Organizations share the host, and one address can have an account in several.
    userDisplayName: `${user.displayName || user.name} (${orgName})`,
    challenge: newChallenge(ctx, `add:${user.id}`),
    timeout: CHALLENGE_MS,
    excludeCredentials: existing,
    // Not required, so that a security key with no PIN or no room can still be a second step.
    authenticatorSelection: { residentKey: "preferred", userVerification: "preferred" },
  });
}

/** Stores the answer to `askForNewPasskey`. Someone with no recovery codes gets a set, to be shown once. */
export async function registerPasskey(
  ctx: Context,
  actor: Actor,
  user: User,
  input: NewPasskey,
): Promise<{ passkey: Passkey; recoveryCodes: string[] }> {
  const challenge = challengeIn(ctx, `add:${user.id}`, input.answer.response.clientDataJSON);
  const made = await verify(ctx, challenge, input.answer);
  const name = input.name || "Passkey";

  return change(ctx, actor, async (tx, record) => {
    const current = await lockEnrollee(tx, user);
    if ((await tx.$count(passkeys, eq(passkeys.userId, user.id))) >= MAX_PASSKEYS) throw tooMany();
    await spendChallenge(tx, challenge);
    const [passkey] = await tx
      .insert(passkeys)
      .values({ ...made, name, userId: user.id, beforeProof: !current.emailVerified, createdAt: ctx.now() })
      .onConflictDoNothing()
      .returning();
    if (!passkey) throw new Refusal("passkey.registered");

    const hasCodes = (await tx.$count(recoveryCodes, eq(recoveryCodes.userId, user.id))) > 0;
    const codes = hasCodes ? [] : newRecoveryCodes();
    if (!hasCodes) await storeRecoveryCodes(tx, user.id, codes);
    record("add-passkey", { object: aboutUser(current), after: { passkey: name } });
    await tellOfChange(ctx, tx, current, "passkey-added");
    return { passkey, recoveryCodes: codes };
  });
}

function tooMany(): Refusal {
  return new Refusal("passkey.too_many", { message: `You can have ${MAX_PASSKEYS} passkeys. Remove one first.` });
}

async function verify(
  ctx: Context,
  challenge: Challenge,
  answer: Attestation,
): Promise<Pick<Passkey, "credentialId" | "publicKey" | "counter" | "transports" | "synced">> {
  const { id, origin } = relyingParty(ctx);
  const result = await verifyRegistrationResponse({
    response: withoutStatement(answer),
    expectedChallenge: challenge.text,
    expectedOrigin: origin,
    expectedRPID: id,
    requireUserVerification: false,
  }).catch((err: unknown) => {
    ctx.log.info({ err }, "A new passkey was refused");
    return undefined;
  });
  if (!result?.verified || result.registrationInfo.credential.id !== answer.id) throw new Refusal("passkey.invalid");

  const { credential, credentialDeviceType } = result.registrationInfo;
  return {
    credentialId: credential.id,
    publicKey: Buffer.from(credential.publicKey).toString("base64url"),
    counter: credential.counter,
    transports: answer.response.transports,
    synced: credentialDeviceType === "multiDevice",
  };
}

/**
 * We ask for no statement of the authenticator's make, and drop any that comes: checking one would fetch the
 * revocation lists that its certificates name, from addresses that the sender chose.
 */
function withoutStatement(answer: Attestation): Attestation {
  try {
    const sent = decodeAttestationObject(new Uint8Array(Buffer.from(answer.response.attestationObject, "base64url")));
    const bare = new Map<string, string | Uint8Array | Map<string, never>>([
      ["fmt", "none"],
      ["attStmt", new Map<string, never>()],
      ["authData", sent.get("authData")],
    ]);
    const attestationObject = Buffer.from(isoCBOR.encode(bare)).toString("base64url");
    return { ...answer, response: { ...answer.response, attestationObject } };
  } catch {
    throw new Refusal("passkey.invalid");
  }
}
