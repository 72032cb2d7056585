import { eq } from "drizzle-orm";
import { consoleGrants, type Application } from "@/db/schema";
import type { TokenSubject } from "@/lib/casdoor/token-fields";
import { formatApplication, formatUser, withCustomClaims, type Claims } from "@/lib/casdoor/token-formats";
import type { Context } from "@/lib/context";
import { membershipsOf } from "@/lib/groups/memberships";
import { Refusal } from "@/lib/refusal";
import { rolesIn } from "@/lib/users/console-roles";
import { fitHeader } from "./claims-budget";

type Person = TokenSubject["user"];

const PROFILE = ["preferred_username", "name", "picture", "updated_at", "groups", "roles", "permissions"];
const EMAIL = ["email", "email_verified"];

/** The claims that each scope adds to an ID token and to userinfo. */
export const SCOPE_CLAIMS = {
  profile: PROFILE,
  email: EMAIL,
  phone: ["phone_number"],
  groups: ["groups"],
  roles: ["roles"],
  read: [...PROFILE, ...EMAIL],
};

async function ownerOf(ctx: Context, { clientId }: Application): Promise<string> {
  const client = await ctx.clients.find(clientId);
  if (!client) throw new Refusal("application.not_found");
  return client.orgName;
}

async function subjectOf(ctx: Context, application: Application, user: Person): Promise<TokenSubject> {
  if (user.orgId !== application.orgId) throw new Refusal("portal.wrong_organization");
  const [owner, memberships, grants] = await Promise.all([
    ownerOf(ctx, application),
    membershipsOf(ctx, user),
    ctx.db.select().from(consoleGrants).where(eq(consoleGrants.userId, user.id)),
  ]);
  const isAdmin = rolesIn(user.orgId, grants).some((role) => role === "owner" || role === "admin");
  return { ...memberships, user, owner, isAdmin, groups: memberships.groups.map((group) => `${owner}/${group}`) };
}

/**
 * The payload of an access token, for a user or else for the application itself.
 * Whoever signs it adds `iss`, `jti`, the times and, for a user, `gid`.
 */
export async function accessClaims(
  ctx: Context,
  application: Application,
  user: Person | undefined,
  scopes: readonly string[],
): Promise<Claims & { sub: string }> {
  const holder = user
    ? { ...fitHeader(formatUser(await subjectOf(ctx, application, user), application, scopes)), sub: user.id }
    : formatApplication(application, await ownerOf(ctx, application));
  const { clientId } = application;
  return { ...holder, aud: [clientId], azp: clientId, scope: scopes.join(" "), tokenType: "access-token" };
}

/** All that the scopes allow, however large. As OpenID Connect asks, a claim with no value is left out. */
export async function userinfoClaims(
  ctx: Context,
  application: Application,
  user: Person,
  scopes: readonly string[],
): Promise<Claims & { sub: string }> {
  const subject = await subjectOf(ctx, application, user);
  const values: Claims = {
    preferred_username: user.name,
    name: user.displayName || user.name,
    picture: user.avatar,
    updated_at: Math.floor(user.updatedAt.getTime() / 1000),
    groups: subject.groups,
    roles: subject.roles,
    permissions: subject.permissions,
    email: user.email ?? "",
    email_verified: user.email ? user.emailVerified : "",
    phone_number: user.phone,
  };
  const allowed = Object.entries(SCOPE_CLAIMS).flatMap(([scope, names]) => (scopes.includes(scope) ? names : []));
  const claims = Object.fromEntries(allowed.filter((name) => values[name] !== "").map((name) => [name, values[name]]));
  return { ...withCustomClaims(claims, subject, application), sub: user.id };
}

/** What an ID token says of a person. */
export async function identityClaims(
  ctx: Context,
  application: Application,
  user: Person,
  scopes: readonly string[],
): Promise<Claims & { sub: string }> {
  return { ...fitHeader(await userinfoClaims(ctx, application, user, scopes)), sub: user.id };
}
