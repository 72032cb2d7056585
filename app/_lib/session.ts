import "server-only";
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { anonymous, type Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { publishedContext } from "@/lib/context-slot";
import { orNull } from "@/lib/refusal";
import { getOrganization, type Organization } from "@/lib/organizations/read-organizations";
import { can } from "@/lib/access/authorize";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";
import { findSession, type SignedIn } from "@/lib/sessions/find-session";
import { doorCookieName, rememberedDoor, signInPath } from "@/lib/sign-in/doors";

/** Remembers which organization the console shows. It is a preference, and grants nothing. */
export const organizationCookieName = (ctx: Context): string => ownCookieName(ctx.config.url, "organization");

export interface Visitor {
  ctx: Context;
  actor: Actor;
  signedIn: SignedIn | undefined;
  userAgent: string;
}

/** Whoever is asking, signed in or not. */
export const visitor = cache(async (): Promise<Visitor> => {
  // Reading the request first keeps Next from rendering the page at build time, when there is no context.
  const [request, jar] = await Promise.all([headers(), cookies()]);
  const ctx = publishedContext();
  const ip = request.get("x-gatehouse-client");
  const signedIn = await findSession(ctx, jar.get(ctx.sessionCookie.name)?.value, ip);
  return { ctx, actor: signedIn?.actor ?? anonymous(ip), signedIn, userAgent: request.get("user-agent") ?? "" };
});

/** The signed-in person. Anyone else goes to the portal they last used, and comes back here afterwards. */
export async function signedIn(): Promise<SignedIn & { ctx: Context }> {
  const { ctx, signedIn } = await visitor();
  if (signedIn) return { ctx, ...signedIn };
  const wanted = new URL((await headers()).get("x-gatehouse-path") ?? "/", ctx.config.url);
  wanted.searchParams.delete("_rsc");
  const door = await rememberedDoor(ctx, (await cookies()).get(doorCookieName(ctx))?.value);
  redirect(signInPath(door, wanted.pathname + wanted.search));
}

/**
 * The signed-in person, and `org`, the organization their console shows. This authorizes nothing: each operation
 * does. A form that creates something posts `orgId`, because another tab may have switched organization since.
 */
export const inConsole = cache(async (): Promise<SignedIn & { ctx: Context; org: Organization }> => {
  const person = await signedIn();
  const { ctx, actor, organization } = person;
  const chosen = (await cookies()).get(organizationCookieName(ctx))?.value;
  const orgId = [chosen, organization.id, ...actor.grants.map((grant) => grant.orgId)].find(
    (id) => id && can(ctx, actor, id, "organization", "read"),
  );
  const other = orgId && orgId !== organization.id ? await orNull(getOrganization(ctx, actor, orgId)) : null;
  return { ...person, org: other ?? organization };
});

export async function setCookie({ name, value, options }: Cookie): Promise<void> {
  (await cookies()).set(name, value, options);
}
