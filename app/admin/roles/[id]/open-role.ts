import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import { can, type Action, type Resource } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getRole, type RoleDetails } from "@/lib/roles/read-roles";

export interface RolePageProps {
  params: Promise<{ id: string }>;
  searchParams: Promise<unknown>;
}

export interface OpenRole {
  ctx: Context;
  actor: Actor;
  role: RoleDetails;
  /** Asks about the role's organization, which need not be the one the console shows. */
  may(resource: Resource, action: Action): boolean;
}

export async function openRole({ params }: RolePageProps): Promise<OpenRole> {
  const { ctx, actor } = await signedIn();
  const role = await forPage(getRole(ctx, actor, (await params).id));
  return { ctx, actor, role, may: (resource, action) => can(ctx, actor, role.orgId, resource, action) };
}
