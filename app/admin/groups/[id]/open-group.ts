import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import { can, type Action, type Resource } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getGroup, type GroupDetails } from "@/lib/groups/read-groups";

export interface GroupPageProps {
  params: Promise<{ id: string }>;
  searchParams: Promise<unknown>;
}

export interface OpenGroup {
  ctx: Context;
  actor: Actor;
  group: GroupDetails;
  /** Asks about the group's organization, which need not be the one the console shows. */
  may(resource: Resource, action: Action): boolean;
}

export async function openGroup({ params }: GroupPageProps): Promise<OpenGroup> {
  const { ctx, actor } = await signedIn();
  const group = await forPage(getGroup(ctx, actor, (await params).id));
  return { ctx, actor, group, may: (resource, action) => can(ctx, actor, group.orgId, resource, action) };
}
