import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Pace } from "@/lib/engine";
import type { PolicyPermission } from "@/lib/policies/delta";
import type { NamedObjects } from "@/lib/policies/named-objects";
import type { Policy } from "@/lib/policies/policy";
import { readHeads } from "@/lib/policies/read-revisions";

/** Yields wherever it can pause. The policy may be edited in a pause, so no loop over its own maps holds one. */
export type Drawing<T> = Generator<void, T>;

/**
 * Draws from the policy that decides, at its latest revision, so that an edit made on another node shows. It draws in
 * slices, between which decisions are answered.
 */
export async function drawFromPolicy<T>(
  ctx: Context,
  actor: Actor,
  orgId: string,
  draw: (policy: Policy, now: number) => Drawing<T>,
): Promise<T> {
  for (const resource of ["group", "role", "permission"] as const) authorize(ctx, actor, orgId, resource, "read");
  const [head] = await readHeads(ctx.db, "id", [orgId]);
  const pace = new Pace();
  let begun: { policy: Policy; drawing: Drawing<T> } | undefined;
  function slice(policy: Policy): IteratorResult<void, T> {
    // A policy that was loaded anew is another object.
    if (begun?.policy !== policy) begun = { policy, drawing: draw(policy, ctx.now().getTime()) };
    let step = begun.drawing.next();
    while (!step.done && !pace.due) step = begun.drawing.next();
    return step;
  }
  for (;;) {
    const step = await ctx.policies.read(orgId, head?.revision ?? 0, slice);
    if (step.done) return step.value;
    await pace.rest();
  }
}

/** Like `map`, but can pause after each item. */
export function* mapInSteps<T, U>(items: readonly T[], convert: (item: T) => U): Drawing<U[]> {
  const converted: U[] = [];
  for (const item of items) {
    converted.push(convert(item));
    yield;
  }
  return converted;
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
