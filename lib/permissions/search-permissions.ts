import { and, eq } from "drizzle-orm";
import { permissions } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching } from "@/lib/lists/paging";
import type { Option } from "@/lib/lists/schemas";

export async function searchPermissions(ctx: Context, actor: Actor, orgId: string, q: string): Promise<Option[]> {
  authorize(ctx, actor, orgId, "permission", "read");
  const { id, name, displayName } = permissions;
  return ctx.db
    .select({ id, label: name, hint: displayName })
    .from(permissions)
    .where(and(eq(permissions.orgId, orgId), matching({ q }, { name, displayName })))
    .orderBy(name)
    .limit(20);
}
