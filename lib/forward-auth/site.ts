import { and, eq } from "drizzle-orm";
import { applications, organizations, type Application } from "@/db/schema";
import type { Context } from "@/lib/context";
import { checkRedirectUri } from "@/lib/oauth/codes";
import { Refusal } from "@/lib/refusal";

export const CALLBACK_PATH = "/_gatehouse/callback";

/** A protected application, at the address that the proxy says was asked for. */
export interface Site {
  application: Application;
  orgName: string;
  /** Often copied from the caller's `Host` header. Only `checkSite` vouches for it. */
  origin: string;
}

export async function findSite(ctx: Context, id: string, origin: string): Promise<Site> {
  const [orgName = "", name = ""] = id.split("/");
  const [row] = await ctx.db
    .select({ application: applications })
    .from(applications)
    .innerJoin(organizations, eq(organizations.id, applications.orgId))
    .where(and(eq(organizations.name, orgName), eq(applications.name, name)));
  if (!row) throw new Refusal("application.not_found");
  return { application: row.application, orgName, origin };
}

export const callbackOf = ({ origin }: Site): string => origin + CALLBACK_PATH;

/** Refuses a site that browsers may not sign in to. */
export function checkSite(ctx: Context, site: Site): void {
  checkRedirectUri(site.application, callbackOf(site));
  // Cookies ignore ports, so the browser would hand this site the portal's session.
  if (new URL(site.origin).hostname === new URL(ctx.config.url).hostname) throw new Refusal("forward.portal_host");
}
