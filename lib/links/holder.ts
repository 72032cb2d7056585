import { eq } from "drizzle-orm";
import { organizations, type User } from "@/db/schema";
import type { UserActor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";

/** Who the audit log names for what a link does. */
export async function holder(ctx: Context, ip: string | null, { id, orgId, name }: User): Promise<UserActor> {
  const organization = only(await ctx.db.select().from(organizations).where(eq(organizations.id, orgId)));
  return { kind: "user", id, orgId, name: `${organization.name}/${name}`, sessionId: null, ip, grants: [] };
}
