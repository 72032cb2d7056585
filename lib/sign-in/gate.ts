import { eq } from "drizzle-orm";
import { applicationGroups, applicationRoles, type Application, type User } from "@/db/schema";
import type { Context } from "@/lib/context";

/** Whether the user has one of the groups or roles that the application requires. If none is left, nobody has. */
export async function passesGate(
  ctx: Context,
  application: Pick<Application, "id" | "orgId" | "restricted">,
  user: Pick<User, "id" | "orgId">,
): Promise<boolean> {
  if (!application.restricted) return true;
  if (user.orgId !== application.orgId) return false;
  const required = await ctx.db
    .select({ id: applicationGroups.groupId })
    .from(applicationGroups)
    .where(eq(applicationGroups.applicationId, application.id))
    .unionAll(
      ctx.db
        .select({ id: applicationRoles.roleId })
        .from(applicationRoles)
        .where(eq(applicationRoles.applicationId, application.id)),
    );
  const ids = new Set(required.map(({ id }) => id));
  return ctx.policies.read(user.orgId, 0, ({ directory }) => {
    const { groups, roles } = directory.holdingsOf(user.id);
    return [...groups, ...roles].some(({ id }) => ids.has(id));
  });
}
