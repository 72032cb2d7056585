import { and, eq } from "drizzle-orm";
import { organizations, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, denial } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Pace } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import { heldRoles, isGranted, offersTo } from "./grants";
import type { Policy } from "./policy";

interface UserName {
  owner: string;
  name: string;
}

/** The resources, actions or roles a user has now, each once and sorted. Without `who`, the user is the caller. */
export async function listGranted(
  ctx: Context,
  actor: Actor,
  kind: "objects" | "actions" | "roles",
  who?: UserName,
): Promise<{ names: string[]; revision: number }> {
  const user = await findSubject(ctx, actor, who);
  const read = async <T>(use: (policy: Policy, subject: string) => T): Promise<T> =>
    ctx.policies.read(user.orgId, 0, (policy) => use(policy, `${policy.directory.orgName}/${user.name}`));

  if (kind === "roles") {
    return read((policy, subject) => ({
      names: [...heldRoles(policy, subject).names].sort(),
      revision: policy.revision,
    }));
  }

  const { offers, revision } = await read((policy, subject) => ({
    offers: offersTo(policy, user.id, subject),
    revision: policy.revision,
  }));
  const names = new Set<string>();
  const pace = new Pace();
  const finish = (policy: Policy): boolean => {
    for (let next = offers.next(); !next.done; next = offers.next()) {
      const name = kind === "objects" ? next.value.resource : next.value.action;
      if (!names.has(name) && isGranted(policy, next.value, ctx.now().getTime())) names.add(name);
      if (pace.due) return false;
    }
    return true;
  };
  while (!(await read(finish))) await pace.rest();
  return { names: [...names].sort(), revision };
}

/** Only someone who may ask about any user of the organization learns that one is missing. */
async function findSubject(
  ctx: Context,
  actor: Actor,
  who: UserName | undefined,
): Promise<{ id: string; name: string; orgId: string }> {
  if (actor.kind === "anonymous") throw denial(actor);
  const ownId = actor.kind === "user" ? actor.id : undefined;
  if (!who && !ownId) throw new Refusal("input.invalid", { field: "userId", message: "Send userId as owner/name." });

  const [found] = await ctx.db
    .select({ orgId: organizations.id, user: { id: users.id, name: users.name } })
    .from(organizations)
    .leftJoin(users, and(eq(users.orgId, organizations.id), who && eq(users.name, who.name)))
    .where(who ? eq(organizations.name, who.owner) : eq(users.id, ownId ?? ""));
  if (!ownId || found?.user?.id !== ownId) authorize(ctx, actor, found?.orgId ?? null, "decision", "read");
  if (!found?.user) throw new Refusal("user.not_found");
  return { ...found.user, orgId: found.orgId };
}
