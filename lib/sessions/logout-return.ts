import type { Application } from "@/db/schema";
import type { Context } from "@/lib/context";
import type { LogoutReturn } from "./schemas";

export interface WayBack {
  application?: Application;
  /** With the state added. Set only when the application has registered it. */
  address?: string;
  /** Why the address that was asked for is not used. */
  problem?: string;
}

/** Writes a space as %20, which every decoder reads alike. */
function queryOf(fields: LogoutReturn): string {
  const given = Object.entries(fields).filter(([, value]) => value);
  return new URLSearchParams(given).toString().replaceAll("+", "%20");
}

export async function findWayBack(ctx: Context, request: LogoutReturn): Promise<WayBack> {
  const { client_id: clientId, post_logout_redirect_uri: wanted, state } = request;
  const application = clientId ? (await ctx.clients.find(clientId))?.application : undefined;
  if (!wanted) return { application };
  if (!application) return { problem: `Returning to ${wanted} takes a valid id_token_hint or client_id.` };
  if (![...application.postLogoutRedirectUris, ...application.redirectUris].includes(wanted)) {
    return {
      application,
      problem: `${wanted} is not one of this application's sign-out addresses. An admin can add it.`,
    };
  }
  const url = new URL(wanted);
  url.search = [url.search, queryOf({ state })].filter(Boolean).join("&");
  return { application, address: url.href };
}

/** The page that asks whoever is signed in, and sends anyone else on their way. */
export function signOutPath(request: LogoutReturn): string {
  const query = queryOf(request);
  return query ? `/sign-out?${query}` : "/sign-out";
}
