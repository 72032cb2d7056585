import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import { can, type Action, type Resource } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getOrganization, type Organization } from "@/lib/organizations/read-organizations";

export interface OrganizationPageProps {
  params: Promise<{ id: string }>;
}

export interface OpenOrganization {
  ctx: Context;
  actor: Actor;
  org: Organization;
  may(resource: Resource, action: Action): boolean;
}

/** The organization in the address, which need not be the one the console shows. */
export async function openOrganization({ params }: OrganizationPageProps): Promise<OpenOrganization> {
  const { ctx, actor } = await signedIn();
  const org = await forPage(getOrganization(ctx, actor, (await params).id));
  return { ctx, actor, org, may: (resource, action) => can(ctx, actor, org.id, resource, action) };
}
