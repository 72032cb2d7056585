import { eq } from "drizzle-orm";
import { applications, type Application } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { accessClaims, identityClaims } from "@/lib/oauth/claims";
import { passesGate } from "@/lib/sign-in/gate";
import { getUserBy, type UserView } from "@/lib/users/read-users";
import { noApplication } from "./read-applications";

/** Claims alone: nothing is signed, stored or usable as a token. */
export interface TokenPreview {
  user: Pick<UserView, "id" | "name" | "displayName">;
  access: object;
  /** Only with the scope `openid`. */
  identity: object | undefined;
  /** Why they would get no token today. */
  obstacle: string | undefined;
}

async function obstacleFor(ctx: Context, application: Application, user: UserView): Promise<string | undefined> {
  if (!application.allowSignIn) return "Sign-in to this application is off.";
  if (user.disabled) return "Their account is disabled.";
  if (application.requireVerifiedEmail && !user.emailVerified) return "Their address is not verified.";
  return (await passesGate(ctx, application, user)) ? undefined : "They are not among those who may use it.";
}

export async function previewTokens(
  ctx: Context,
  actor: Actor,
  id: string,
  userId: string,
  scopes: readonly string[],
): Promise<TokenPreview> {
  const [row] = await ctx.db.select().from(applications).where(eq(applications.id, id));
  const application = authorizeRow(ctx, actor, row, "application", "read", noApplication);
  // The claims name the user's roles and permissions.
  authorize(ctx, actor, application.orgId, "permission", "read");
  const user = await getUserBy(ctx, actor, application.orgId, "id", userId);
  const [access, identity, obstacle] = await Promise.all([
    accessClaims(ctx, application, user, scopes),
    scopes.includes("openid") ? identityClaims(ctx, application, user, scopes) : undefined,
    obstacleFor(ctx, application, user),
  ]);
  return { user: { id: user.id, name: user.name, displayName: user.displayName }, access, identity, obstacle };
}
