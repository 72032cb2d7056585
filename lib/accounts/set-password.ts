import { eq } from "drizzle-orm";
import { users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeGrants } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { getUserBy } from "@/lib/users/read-users";
import { updateUser } from "@/lib/users/write-users";
import { changePassword, proveOldPassword } from "./own-account";

export interface NamedPassword {
  userOwner: string;
  userName: string;
  oldPassword?: string;
  newPassword: string;
}

/** People need their old password. Those who manage the account may leave it out, but it must be right if sent. */
export async function setPassword(ctx: Context, actor: Actor, input: NamedPassword): Promise<void> {
  const { userOwner, userName, oldPassword = "", newPassword } = input;
  if (actor.kind === "user" && actor.name === `${userOwner}/${userName}`) {
    return changePassword(ctx, actor, { oldPassword, newPassword });
  }
  const organization = await getOrganizationByName(ctx, actor, userOwner);
  authorize(ctx, actor, organization.id, "user", "update");
  const { id, grants } = await getUserBy(ctx, actor, organization.id, "name", userName);
  authorizeGrants(ctx, actor, grants);
  if (oldPassword) {
    await proveOldPassword(ctx, only(await ctx.db.select().from(users).where(eq(users.id, id))), oldPassword);
  }
  await updateUser(ctx, actor, id, { password: newPassword });
}
