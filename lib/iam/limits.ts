import type { Context } from "@/lib/context";
import { isRefusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import { clientNetwork } from "@/lib/throttle/network";
import { throttleGuess, type Limit } from "@/lib/throttle/throttle";
import type { Asker } from "./iam";

/** The IAM may see only this server's address, so each visitor is limited here. */
export function perNetwork({ ip }: Asker, what: string, max: number, seconds = 15 * 60): Limit {
  return { key: `iam-${what}:${clientNetwork(ip)}`, max, seconds };
}

/** Runs `guess`, counting the refusal `wrong` against the limits. Resolves to nothing for a wrong guess. */
export async function counted<T>(
  ctx: Context,
  limits: Limit[],
  wrong: RefusalCode,
  guess: () => Promise<T>,
): Promise<T | undefined> {
  let outcome: PromiseSettledResult<T> | undefined;
  // An IAM that is down must not use up anybody's guesses.
  const right = await throttleGuess(ctx, limits, async () => {
    [outcome] = await Promise.allSettled([guess()]);
    return outcome.status === "fulfilled" || !isRefusal(outcome.reason, wrong);
  });
  if (right && outcome?.status === "rejected") throw outcome.reason;
  return outcome?.status === "fulfilled" ? outcome.value : undefined;
}
