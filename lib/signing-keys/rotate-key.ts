import { and, eq, inArray, isNull } from "drizzle-orm";
import { keyPairs } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import { conflicts } from "./insert-key";
import { authorizeChoice, makeMaterial } from "./material";
import { getKey, lockKey, readPairs } from "./read-keys";
import { signingPair, stateOf } from "./schedule";
import type { Rotation } from "./schemas";

/** Publishes a new pair now, which takes over once the notice has passed. */
export async function rotateKey(ctx: Context, actor: Actor, id: string, input: Rotation): Promise<void> {
  const { noticeMinutes, ...choice } = input;
  const { orgId, name, current } = await getKey(ctx, actor, id);
  authorize(ctx, actor, orgId, "signing-key", "update");
  authorizeChoice(ctx, actor, choice);
  const material = await makeMaterial(ctx, name, { ...choice, type: choice.type ?? current.type });

  await change(ctx, actor, async (tx, record) => {
    const key = await lockKey(ctx, actor, tx, id, "update");
    const [pairs, now] = [await readPairs(tx, [id]), ctx.now()];
    if (pairs.some((pair) => stateOf(pair, now) === "next")) throw new Refusal("key.rotating");
    const expired = pairs.filter((pair) => stateOf(pair, now) === "expired").map(({ kid }) => kid);
    await tx.delete(keyPairs).where(inArray(keyPairs.kid, expired));

    const signsFrom = new Date(now.getTime() + noticeMinutes * 60_000);
    await tx
      .update(keyPairs)
      .set({ signsUntil: signsFrom })
      .where(and(eq(keyPairs.signingKeyId, id), isNull(keyPairs.signsUntil)));
    await onViolation(tx.insert(keyPairs).values({ ...material, signingKeyId: id, signsFrom }), conflicts);
    await guardSecret(ctx, tx, actor, `The signing key ${name} was rotated.`);
    record("rotate-cert", {
      object: key,
      before: { kid: signingPair(pairs, now)?.kid },
      after: { kid: material.kid, signsFrom, supplied: Boolean(choice.privateKey) },
    });
  });
}

/** Unpublishes a pair at once. For the next pair that cancels the rotation; a previous pair's tokens stop working. */
export async function withdrawPair(ctx: Context, actor: Actor, id: string, kid: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const key = await lockKey(ctx, actor, tx, id, "update");
    const [pairs, now] = [await readPairs(tx, [id]), ctx.now()];
    const pair = pairs.find((candidate) => candidate.kid === kid);
    const current = signingPair(pairs, now);
    if (!pair || !current) throw new Refusal("key.not_found", { message: "This certificate is already withdrawn." });
    if (pair === current) throw new Refusal("key.signing");

    await tx.delete(keyPairs).where(eq(keyPairs.kid, kid));
    if (stateOf(pair, now) === "next") {
      await tx.update(keyPairs).set({ signsUntil: null }).where(eq(keyPairs.kid, current.kid));
    }
    record("withdraw-cert", { object: key, before: { kid } });
  });
}
