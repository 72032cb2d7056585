import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Actor, Grant, UserActor } from "./actor";
import type { Resource } from "./resources";

export type { Resource };

export type Action = "read" | "create" | "update" | "delete";

function allowed(ctx: Context, actor: Actor, orgId: string | null, resource: string, action: string): boolean {
  return actor.grants.some((grant) =>
    ctx.consoleEnforcer.enforce([grant.role, grant.orgId ?? "*", orgId ?? "*", resource, action]),
  );
}

/** A null `orgId` asks about the whole instance. */
export function can(ctx: Context, actor: Actor, orgId: string | null, resource: Resource, action: Action): boolean {
  return allowed(ctx, actor, orgId, resource, action);
}

export function authorize(ctx: Context, actor: Actor, orgId: string | null, resource: Resource, action: Action): void {
  if (!can(ctx, actor, orgId, resource, action)) throw denial(actor);
}

/** Authorizes an action on a row that was looked up by id, and refuses when there is none. */
export function authorizeRow<Row extends { orgId: string }>(
  ctx: Context,
  actor: Actor,
  row: Row | undefined,
  resource: Resource,
  action: Action,
  missing: () => Refusal,
): Row {
  if (!row) throw actor.grants.length > 0 ? missing() : denial(actor);
  authorize(ctx, actor, row.orgId, resource, action);
  return row;
}

export function holds(ctx: Context, actor: Actor, grant: Grant): boolean {
  return allowed(ctx, actor, grant.orgId, grant.role, "hold");
}

/** Nobody hands out, or takes over an account with, more than they hold. */
export function authorizeGrants(ctx: Context, actor: Actor, grants: readonly Grant[]): void {
  if (!grants.every((grant) => holds(ctx, actor, grant))) throw new Refusal("access.outranked");
}

/** For what people do to their own account. */
export function requireUser(actor: Actor): UserActor {
  if (actor.kind !== "user") throw denial(actor);
  return actor;
}

export function denial(actor: Actor): Refusal {
  return new Refusal(actor.kind === "anonymous" ? "auth.required" : "access.denied");
}
