import { inArray, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Context } from "@/lib/context";
import type { Actor } from "./actor";
import { can, denial, type Resource } from "./authorize";

/** For a list that spans organizations: the condition that keeps it to those where the actor may read `resource`. */
export function withinReach(ctx: Context, actor: Actor, orgId: PgColumn, resource: Resource): SQL | undefined {
  if (can(ctx, actor, null, resource, "read")) return undefined;
  const reached = actor.grants
    .flatMap((grant) => grant.orgId ?? [])
    .filter((id) => can(ctx, actor, id, resource, "read"));
  if (reached.length === 0) throw denial(actor);
  return inArray(orgId, reached);
}
