import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { organizations, schedules } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change, type EventDetails } from "@/lib/changes/change";
import { edits } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { Refusal } from "@/lib/refusal";
import { lockSchedule, minutesAfter, registry, settingsOf } from "./registry";
import { queueRun } from "./run-schedule";
import type { ScheduleName, SchedulePatch } from "./schemas";

/** A task serves the whole instance, so its events belong to the built-in organization. */
async function eventObject(tx: Database, name: ScheduleName): Promise<EventDetails["object"]> {
  const builtIn = only(await tx.select().from(organizations).where(eq(organizations.name, BUILT_IN_ORGANIZATION)));
  return { id: name, orgId: builtIn.id, name };
}

/** Resolves to whether anything changed. */
export async function updateSchedule(
  ctx: Context,
  actor: Actor,
  name: ScheduleName,
  patch: SchedulePatch,
): Promise<boolean> {
  authorize(ctx, actor, null, "system", "update");
  return change(ctx, actor, async (tx, record) => {
    const row = await lockSchedule(tx, name, ctx.now());
    const before = {
      version: row.version,
      enabled: row.enabled,
      everyMinutes: row.everyMinutes,
      ...settingsOf(name, row.settings),
    };
    const fields = edits(before, patch);
    if (!fields) return false;
    const foreign = Object.keys(fields).find((field) => !(field in before));
    if (foreign) throw new Refusal("input.invalid", { message: `${registry[name].title} has no setting ${foreign}.` });

    const after = { ...before, ...fields };
    const { version, enabled, everyMinutes, ...settings } = after;
    // A new interval counts from when the task last came due.
    const nextRunAt = row.lastRunAt ? minutesAfter(row.nextRunAt, everyMinutes - row.everyMinutes) : row.nextRunAt;
    await tx
      .update(schedules)
      .set({ version: version + 1, enabled, everyMinutes, settings, nextRunAt })
      .where(eq(schedules.name, name));
    record("update-schedule", { object: await eventObject(tx, name), before, after });
    return true;
  });
}

/** Queues a run, even of a paused task. Its next turn stays where it was. */
export async function runNow(ctx: Context, actor: Actor, name: ScheduleName): Promise<void> {
  authorize(ctx, actor, null, "system", "update");
  await change(ctx, actor, async (tx, record) => {
    await lockSchedule(tx, name, ctx.now());
    await queueRun(tx, name);
    record("run-schedule", { object: await eventObject(tx, name) });
  });
}
