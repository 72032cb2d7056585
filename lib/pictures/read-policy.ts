import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import type { PolicyPermission } from "@/lib/policies/delta";
import type { NamedObjects } from "@/lib/policies/named-objects";
import type { Policy } from "@/lib/policies/policy";
import { readHeads } from "@/lib/policies/read-revisions";

/** Draws from the policy that decides, at its latest revision, so that an edit made on another node shows. */
export async function drawFromPolicy<T>(
  ctx: Context,
  actor: Actor,
  orgId: string,
  draw: (policy: Policy, now: number) => T,
): Promise<T> {
  for (const resource of ["group", "role", "permission"] as const) authorize(ctx, actor, orgId, resource, "read");
  const [head] = await readHeads(ctx.db, "id", [orgId]);
  return ctx.policies.read(orgId, head?.revision ?? 0, (policy) => draw(policy, ctx.now().getTime()));
}

export function everyOf<T extends { id: string; name: string }>(objects: NamedObjects<T>): T[] {
  return [...objects.ids()].flatMap((id) => objects.get(id) ?? []);
}

export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

export function inForce({ active, expiresAt }: PolicyPermission, now: number): boolean {
  return active && now < (expiresAt ?? Infinity);
}
