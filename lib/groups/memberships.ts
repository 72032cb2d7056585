import type { User } from "@/db/schema";
import type { Context } from "@/lib/context";

/** Bare names, sorted. Whatever is disabled is left out. */
export interface Memberships {
  groups: string[];
  /** Held in any scope: directly, through a group, or through another role. */
  roles: string[];
  /** Those in force that allow. A deny is left out, because a reader would take its name for a grant. */
  permissions: string[];
}

/** Answers from this node's policy, without a query. The caller decides who may see the result. */
export async function membershipsOf(ctx: Context, user: Pick<User, "id" | "orgId">): Promise<Memberships> {
  const now = ctx.now().getTime();
  return ctx.policies.read(user.orgId, 0, (policy) => {
    const holdings = policy.directory.holdingsOf(user.id);
    const allows = policy.permissionsInForce(user.id, holdings, now).filter(({ effect }) => effect === "allow");
    return {
      groups: sortedNames(holdings.groups),
      roles: sortedNames(holdings.roles),
      permissions: sortedNames(allows),
    };
  });
}

function sortedNames(objects: readonly { name: string }[]): string[] {
  return objects.map(({ name }) => name).sort();
}
