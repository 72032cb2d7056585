import { and, eq, inArray } from "drizzle-orm";
import { applicationGroups, applicationRoles, consoleGrants, type Application, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { permissionsAdmit } from "./application-permissions";

type Gated = Pick<Application, "id" | "orgId" | "name" | "restricted">;
type Entrant = Pick<User, "id" | "orgId">;

/** Whether the application's required groups and roles, and the `Application` permissions, all let the user in. */
export async function passesGate(ctx: Context, application: Gated, user: Entrant): Promise<boolean> {
  if (!(await meetsRequirements(ctx, application, user))) return false;
  const now = ctx.now().getTime();
  if (
    await ctx.policies.read(application.orgId, 0, (policy) => permissionsAdmit(policy, application.name, user.id, now))
  )
    return true;
  // As in Casdoor, those permissions do not bind admins.
  const runsIt = and(eq(consoleGrants.userId, user.id), inArray(consoleGrants.role, ["owner", "admin"]));
  const grants = await ctx.db.select().from(consoleGrants).where(runsIt);
  return grants.some(({ orgId }) => orgId === null || orgId === application.orgId);
}

/** Whether the user has one of the groups or roles that the application requires. If none is left, nobody has. */
async function meetsRequirements(ctx: Context, application: Gated, user: Entrant): Promise<boolean> {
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
