import { applications, organizations } from "@/db/schema";
import type { Context } from "@/lib/context";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { randomToken } from "@/lib/tokens";

export const BUILT_IN_APPLICATION = "app-built-in";

/** The organization and application that the portal stands on. */
async function ensureBuiltIns(ctx: Context): Promise<void> {
  await ctx.db.transaction(async (tx) => {
    const [created] = await tx
      .insert(organizations)
      .values({ name: BUILT_IN_ORGANIZATION, displayName: "Gatehouse" })
      .onConflictDoNothing()
      .returning();
    if (!created) return;
    await tx
      .insert(applications)
      .values({ orgId: created.id, name: BUILT_IN_APPLICATION, displayName: "Gatehouse", clientId: randomToken() });
  });
}

/** Makes a migrated database ready for use, and returns what the person starting it should be told. */
export async function prepareInstance(ctx: Context, _options: { demo: boolean }): Promise<string[]> {
  await ensureBuiltIns(ctx);
  return [];
}
