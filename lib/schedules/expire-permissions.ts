import { and, eq, inArray, lte, sql } from "drizzle-orm";
import { permissionExpiries, permissions } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { BATCH, inBatches } from "./batches";
import { counted, type ScheduledTask } from "./scheduled-task";

function announceBatch(ctx: Context): Promise<number> {
  const { id, orgId, name, displayName, effect, expiresAt } = permissions;
  return change(ctx, system, async (tx, record) => {
    const expired = await tx
      .select({ id, orgId, name, displayName, effect, expiresAt })
      .from(permissions)
      .leftJoin(permissionExpiries, eq(permissionExpiries.permissionId, id))
      .where(and(lte(expiresAt, ctx.now()), sql`${permissionExpiries.expiresAt} is distinct from ${expiresAt}`))
      .limit(BATCH)
      .for("update", { of: permissions, skipLocked: true });
    if (expired.length === 0) return 0;

    const ids = expired.map((permission) => permission.id);
    await tx
      .insert(permissionExpiries)
      .select(tx.select({ permissionId: id, expiresAt }).from(permissions).where(inArray(id, ids)))
      .onConflictDoUpdate({ target: permissionExpiries.permissionId, set: { expiresAt: sql`excluded.expires_at` } });
    for (const permission of expired) record("expire-permission", { object: permission, after: permission });
    return expired.length;
  });
}

/** The permission itself is left alone, so a later date is all it takes to bring it back. */
export const expirePermissions: ScheduledTask<never> = {
  title: "Expire permissions",
  description: "Records an event for each permission that has run out. Access ends on time even without this task.",
  everyMinutes: 1,
  settings: [],
  async run(ctx, _, signal) {
    return `${counted(await inBatches(() => announceBatch(ctx), signal), "permission")} expired.`;
  },
};
