import type { Organization } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { createApplication } from "@/lib/applications/write-applications";
import type { Context } from "@/lib/context";
import { isRefusal } from "@/lib/refusal";
import type { NewOrganization } from "./schemas";
import { createOrganization } from "./write-organizations";

/** An organization with a first application, because nobody can sign in without one. Sign-up is by invitation. */
export async function foundOrganization(ctx: Context, actor: Actor, input: NewOrganization): Promise<Organization> {
  const organization = await createOrganization(ctx, actor, input);
  const { id: orgId, name, displayName } = organization;
  try {
    await createApplication(ctx, actor, {
      orgId,
      name: `${name.slice(0, 90)}-portal`,
      displayName: displayName || name,
      requireInvitation: true,
    });
  } catch (error) {
    // The organization stands, and its settings page says that it needs an application.
    if (!isRefusal(error, "application.name_taken")) throw error;
  }
  return organization;
}
