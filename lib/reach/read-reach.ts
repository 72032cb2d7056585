import { and, eq } from "drizzle-orm";
import { users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { containing, permissionValues } from "@/lib/explain/suggestions";
import { Refusal } from "@/lib/refusal";
import type { Access, Reach, ReachQuestion } from "./schemas";
import { runSurvey } from "./survey";
import { whatCan } from "./what-can";
import { whoCan } from "./who-can";

/** A list tells more than a decision does: it names users and permissions. */
function authorizeReview(ctx: Context, actor: Actor, orgId: string): void {
  for (const resource of ["decision", "user", "permission"] as const) authorize(ctx, actor, orgId, resource, "read");
}

/** Everyone who may do this, by name. */
export async function listWhoCan(ctx: Context, actor: Actor, orgId: string, question: ReachQuestion): Promise<Reach> {
  authorizeReview(ctx, actor, orgId);
  // The policy holds only the users that something names, and a pattern reaches the others too.
  const all = await ctx.db.select({ name: users.name }).from(users).where(eq(users.orgId, orgId)).orderBy(users.name);
  const names = all.map(({ name }) => name);
  return runSurvey(ctx, orgId, (policy, now) => whoCan(policy, names, question, now));
}

/** Everything a user may do, by resource, action and scope. */
export async function listWhatCan(
  ctx: Context,
  actor: Actor,
  orgId: string,
  who: { id: string } | { name: string },
): Promise<Reach & { user: { id: string; name: string } }> {
  authorizeReview(ctx, actor, orgId);
  const [user] = await ctx.db
    .select({ id: users.id, name: users.name })
    .from(users)
    .where(and(eq(users.orgId, orgId), "id" in who ? eq(users.id, who.id) : eq(users.name, who.name)));
  if (!user) throw new Refusal("user.not_found");
  const reach = await runSurvey(ctx, orgId, (policy, now) => whatCan(policy, user, now));
  return { ...reach, access: reach.access.sort(byTarget), user };
}

function byTarget(a: Access, b: Access): number {
  const field = (["resource", "action", "scope"] as const).find((name) => a[name] !== b[name]);
  return field ? (a[field] < b[field] ? -1 : 1) : 0;
}

const SUGGESTIONS = 500;

/** Resources, actions and scopes that the organization's permissions list, for a form to suggest. */
export async function listTerms(
  ctx: Context,
  actor: Actor,
  orgId: string,
): Promise<Record<keyof ReachQuestion, string[]>> {
  authorizeReview(ctx, actor, orgId);
  return ctx.policies.read(orgId, 0, (policy) => {
    const firstOf = (list: "resources" | "actions" | "scopes"): string[] =>
      containing(permissionValues(policy, { groups: policy.groups }, list), "", SUGGESTIONS)
        .map(({ value }) => value)
        .sort();
    return { resource: firstOf("resources"), action: firstOf("actions"), scope: firstOf("scopes") };
  });
}
