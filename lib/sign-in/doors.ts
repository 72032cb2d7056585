import { and, desc, eq, sql, type SQL } from "drizzle-orm";
import { applications, organizations } from "@/db/schema";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import type { Context } from "@/lib/context";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";

// `/` alone knows only the built-in organization, so everyone else needs an application to sign in through.

/** Remembers which application a browser last signed in through. It is a preference, and grants nothing. */
export const doorCookieName = (ctx: Context): string => ownCookieName(ctx.config.url, "portal");

const YEAR_SECONDS = 365 * 24 * 60 * 60;

export function doorCookie(ctx: Context, application: string): Cookie {
  const maxAge = application === BUILT_IN_APPLICATION ? 0 : YEAR_SECONDS;
  return {
    name: doorCookieName(ctx),
    value: maxAge ? application : "",
    options: { ...ctx.sessionCookie.cleared.options, maxAge },
  };
}

/** The application that signs in an organization's people: its default one, or else the best suited. */
export function doorOf(ctx: Context, orgId: string): Promise<string | undefined> {
  return openDoor(ctx, eq(applications.orgId, orgId));
}

/** The application that the cookie names, unless it has been closed or deleted since. */
export async function rememberedDoor(ctx: Context, cookie: string | undefined): Promise<string | undefined> {
  return cookie && !cookie.includes("\0") ? openDoor(ctx, eq(applications.name, cookie)) : undefined;
}

export function signInPath(application: string | undefined, next?: string): string {
  const query = new URLSearchParams();
  if (application && application !== BUILT_IN_APPLICATION) query.set("application", application);
  if (next) query.set("next", next);
  return query.size > 0 ? `/?${query}` : "/";
}

async function openDoor(ctx: Context, which: SQL): Promise<string | undefined> {
  const [door] = await ctx.db
    .select({ name: applications.name })
    .from(applications)
    .innerJoin(organizations, eq(organizations.id, applications.orgId))
    .where(and(which, eq(applications.allowSignIn, true)))
    .orderBy(
      desc(sql`${applications.id} is not distinct from ${organizations.defaultApplicationId}`),
      desc(eq(applications.name, BUILT_IN_APPLICATION)),
      desc(applications.allowPassword),
      applications.createdAt,
    )
    .limit(1);
  return door?.name;
}
