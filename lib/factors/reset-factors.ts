import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import {
  authenticators,
  authenticatorSetups,
  passkeys,
  pendingSignIns,
  recoveryCodes,
  throttles,
  type User,
} from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { endSessions } from "@/lib/sessions/end-sessions";
import { requireRecentActor } from "@/lib/sign-in/sensitive";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { lockOf } from "@/lib/throttle/throttle";
import { aboutUser } from "@/lib/users/insert-user";
import { getUser } from "@/lib/users/read-users";
import { lockUserFor } from "@/lib/users/write-users";
import { factorsOf, type Factors } from "./factors-of";

export async function getFactors(ctx: Context, actor: Actor, userId: string): Promise<Factors> {
  return factorsOf(ctx.db, (await getUser(ctx, actor, userId)).id);
}

/** For someone who has lost their device. Resolves to whether they had anything to remove. */
export async function resetFactors(ctx: Context, actor: Actor, userId: string): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const user = await lockUserFor(ctx, actor, tx, userId, "update");
    // The account page is the place for that, and does not sign one out.
    if (actor.kind === "user" && actor.id === user.id) throw new Refusal("factor.own_reset");
    await requireRecentActor(ctx, tx, actor);
    return removeFactors(ctx, tx, record, user, "An admin did this.");
  });
}

/** Removes all of a locked user's factors and signs them out, as the lost device may be signed in. It authorizes nothing. */
export async function removeFactors(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  user: User,
  why: string,
): Promise<boolean> {
  const before = await factorsOf(tx, user.id);
  if (!before.authenticator && before.passkeys + before.recoveryCodesLeft === 0) return false;
  // A sign-in that waits at its second step would otherwise go on to enrol a factor of its own.
  for (const table of [pendingSignIns, authenticatorSetups, authenticators, recoveryCodes, passkeys]) {
    await tx.delete(table).where(eq(table.userId, user.id));
  }
  // Wrong codes for the old app must not lock the next one.
  await tx.delete(throttles).where(eq(throttles.account, lockOf(user)));
  await endSessions(tx, user.id);
  const detail = `Your authenticator app, passkeys and recovery codes were removed, and you were signed out everywhere. ${why}`;
  await tellOfChange(ctx, tx, user, "factors-reset", detail);
  record("reset-factors", { object: aboutUser(user), before });
  return true;
}
