import { grantableScopes, type Scope } from "./scopes";

// An authorization in progress is stored nowhere. Its own address is the portal's `next`, and is judged afresh
// each time the browser comes back to it. So it never expires, and survives a mailed link opened on another device.

export const AUTHORIZE_PATH = "/login/oauth/authorize";
export const CONSENT_PATH = "/login/oauth/consent";
export const DENIED_PATH = "/login/oauth/denied";
export const DEVICE_PATH = "/login/oauth/device";

/**
 * The parameters we add on the way. They need no signature: whoever could drop one could as well drop the `prompt`
 * or `max_age` it stands for, and the ID token's `auth_time` stays true.
 */
export const SIGNED_IN_AFTER = "gatehouse_signed_in_after";
export const DECLINED = "gatehouse_declined";

export interface PendingAuthorization {
  clientId: string;
  scopes: Scope[];
  loginHint: string | undefined;
  /** In milliseconds. An older session has to sign in again. */
  signedInAfter: number;
}

/** The authorization that a portal page's `next` returns to, if it returns to one. Nothing in it is verified. */
export function pendingAuthorization(next: string | undefined): PendingAuthorization | undefined {
  if (!next?.startsWith(`${AUTHORIZE_PATH}?`)) return undefined;
  const query = new URLSearchParams(next.slice(AUTHORIZE_PATH.length));
  return {
    clientId: query.get("client_id") ?? "",
    scopes: grantableScopes(query.get("scope") ?? undefined),
    loginHint: query.get("login_hint") ?? undefined,
    signedInAfter: Number(query.get(SIGNED_IN_AFTER)) || 0,
  };
}

export function authorizePath(query: URLSearchParams): string {
  return `${AUTHORIZE_PATH}?${query}`;
}

/** The same request, telling the application that the person said no. */
export function declinedPath(next: string): string {
  return `${next}&${DECLINED}=1`;
}
