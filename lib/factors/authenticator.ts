import { and, eq, lt } from "drizzle-orm";
import { authenticators, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { lockOf, throttleGuess } from "@/lib/throttle/throttle";
import { stepOf } from "./totp";

/** Wrong codes allowed. Three of a million are right at any moment, so patience must not pay either. */
export const CODE_GUESSES = { inFiveMinutes: 5, inADay: 20 };

/** Accepts a code from the user's app, once, or refuses. */
export async function useAuthenticatorCode(ctx: Context, user: User, code: string): Promise<void> {
  const own = eq(authenticators.userId, user.id);
  const [authenticator] = await ctx.db.select().from(authenticators).where(own);
  if (!authenticator) throw new Refusal("factor.no_authenticator");
  const step = stepOf(await ctx.vault.open(authenticator.sealedSecret), code, ctx.now());

  // Counted for the app: a new one starts afresh, and a new password buys no more guesses.
  const [app, account] = [authenticator.sealedSecret, lockOf(user)];
  const limits = [
    { key: `authenticator:${app}`, max: CODE_GUESSES.inFiveMinutes, seconds: 5 * 60, account },
    { key: `authenticator-day:${app}`, max: CODE_GUESSES.inADay, seconds: 24 * 3600, account, shared: true },
  ];
  await throttleGuess(ctx, limits, () => Promise.resolve(step !== undefined));
  if (step === undefined) throw new Refusal("factor.wrong_code", { field: "code" });

  // The row decides, so two requests with one code cannot both win.
  const [spent] = await ctx.db
    .update(authenticators)
    .set({ lastStep: step })
    .where(and(own, eq(authenticators.sealedSecret, authenticator.sealedSecret), lt(authenticators.lastStep, step)))
    .returning({ userId: authenticators.userId });
  if (!spent) throw new Refusal("factor.used_code", { field: "code" });
}
