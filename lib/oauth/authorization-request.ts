import type { Portal } from "@/lib/sign-in/portal";
import { grantableScopes, type Scope } from "./scopes";

// An authorization in progress is stored nowhere. Its own address is the portal's `next`, and is judged afresh
// each time the browser comes back to it. So it never expires, and survives a mailed link opened on another device.

export const AUTHORIZE_PATH = "/login/oauth/authorize";
export const CONSENT_PATH = "/login/oauth/consent";
export const DENIED_PATH = "/login/oauth/denied";
export const DEVICE_PATH = "/login/oauth/device";

/** Added to the request when the person says no, so that the application is told. */
export const DECLINED = "gatehouse_declined";

export interface PendingAuthorization {
  path: string;
  scopes: Scope[];
  loginHint: string | undefined;
}

export function authorizePath(query: URLSearchParams): string {
  return `${AUTHORIZE_PATH}?${query}`;
}

/** The authorization that the portal returns to, if `next` is one for its application. Nothing in it is verified. */
export function pendingAuthorization({ application, next }: Portal): PendingAuthorization | undefined {
  if (!next?.startsWith(`${AUTHORIZE_PATH}?`)) return undefined;
  const query = new URLSearchParams(next.slice(AUTHORIZE_PATH.length));
  if (query.get("client_id") !== application.clientId) return undefined;
  return {
    path: authorizePath(query),
    scopes: grantableScopes(query.get("scope") ?? undefined),
    loginHint: query.get("login_hint") ?? undefined,
  };
}

/** The provider that the application asks for by name, and the same portal without that wish. */
export function providerHint(portal: Portal): { name: string; unhinted: Portal } | undefined {
  const query = new URLSearchParams(pendingAuthorization(portal)?.path.slice(AUTHORIZE_PATH.length));
  const name = query.get("provider_hint");
  query.delete("provider_hint");
  return name ? { name, unhinted: { ...portal, next: authorizePath(query) } } : undefined;
}

export function declinedPath({ path }: PendingAuthorization): string {
  return `${path}&${DECLINED}=1`;
}
