import { eq, inArray } from "drizzle-orm";
import { applications, organizations, type Organization } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { doorOf } from "@/lib/sign-in/doors";

/** The application to sign in through, for a link that names only the organization. */
export async function doorOfNamed(ctx: Context, name: string): Promise<string | undefined> {
  const [organization] = await ctx.db.select().from(organizations).where(eq(organizations.name, name));
  return organization && doorOf(ctx, organization.id);
}

export function signInAddress(ctx: Context, { name }: { name: string }): string {
  return new URL(`/login/${encodeURIComponent(name)}`, ctx.config.url).href;
}

/** The applications that could be the organization's default one. */
export async function doorChoices(ctx: Context, actor: Actor, orgId: string): Promise<{ id: string; name: string }[]> {
  authorize(ctx, actor, orgId, "application", "read");
  const { id, name } = applications;
  return ctx.db.select({ id, name }).from(applications).where(eq(applications.orgId, orgId)).orderBy(name);
}

/** By organization id. It authorizes nothing. */
export async function defaultApplicationNames(ctx: Context, rows: Organization[]): Promise<Map<string, string>> {
  const ids = rows.flatMap((row) => row.defaultApplicationId ?? []);
  const { id, orgId, name } = applications;
  const found = await ctx.db.select({ orgId, name }).from(applications).where(inArray(id, ids));
  return new Map(found.map((application) => [application.orgId, application.name]));
}
