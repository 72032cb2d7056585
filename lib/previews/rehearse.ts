import type { Database } from "@/db/connect";
import type { RecordedEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { touchesPolicy } from "@/lib/policies/derive-delta";

/** Calls operations with the context it is given, and only with that. */
export type Edit = (ctx: Context) => Promise<unknown>;

/** Makes an edit, lets `inspect` read the outcome and the events that touch the policy, and rolls it all back. */
export async function rehearse<T>(
  ctx: Context,
  orgId: string,
  edit: Edit,
  inspect: (tx: Database, recorded: RecordedEvent[]) => Promise<T>,
): Promise<T> {
  const rollback = new Error("The rehearsal is over.");
  let outcome: T | undefined;
  try {
    await ctx.db.transaction(async (tx) => {
      const recorded: RecordedEvent[] = [];
      await edit({ ...ctx, db: tx, enclosingChange: (event, details) => recorded.push({ event, ...details }) });
      const relevant = recorded.filter((event) => event.object.orgId === orgId && touchesPolicy(event));
      outcome = await inspect(tx, relevant);
      throw rollback;
    });
  } catch (error) {
    if (error !== rollback) throw error;
  }
  return outcome as T;
}
