import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { decisionLogSettings } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { notify } from "@/lib/notifications/notify";
import { lockOrganization } from "@/lib/organizations/read-organizations";
import { SETTINGS_CHANNEL } from "./buffer";
import type { LogSettings } from "./schemas";

export type LogState = Omit<typeof decisionLogSettings.$inferSelect, "orgId">;

const UNSET: LogState = { version: 1, mode: "off", samplePercent: 100, dropped: 0, lastDroppedAt: null };

async function stateOf(db: Database, orgId: string): Promise<LogState> {
  const [state] = await db.select().from(decisionLogSettings).where(eq(decisionLogSettings.orgId, orgId));
  return state ?? UNSET;
}

export async function getLogState(ctx: Context, actor: Actor, orgId: string): Promise<LogState> {
  authorize(ctx, actor, orgId, "decision-log", "read");
  return stateOf(ctx.db, orgId);
}

/** Resolves to whether anything changed. */
export async function updateLogSettings(
  ctx: Context,
  actor: Actor,
  orgId: string,
  patch: Partial<LogSettings> & { version?: number },
): Promise<boolean> {
  authorize(ctx, actor, orgId, "decision-log", "update");
  const changed = await change(ctx, actor, async (tx, record) => {
    const { name } = await lockOrganization(tx, orgId);
    const { version, mode, samplePercent } = await stateOf(tx, orgId);
    const before = { mode, samplePercent };
    const fields = edits({ version, ...before }, patch);
    if (!fields) return false;
    const after = { ...before, ...fields };
    const set = { ...after, version: version + 1 };
    await tx
      .insert(decisionLogSettings)
      .values({ orgId, ...set })
      .onConflictDoUpdate({ target: decisionLogSettings.orgId, set });
    await notify(tx, SETTINGS_CHANNEL, "");
    record("update-decision-log", { object: { id: orgId, orgId, name }, before, after });
    return true;
  });
  if (changed) await ctx.decisionLog.refresh();
  return changed;
}
