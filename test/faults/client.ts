import assert from "node:assert/strict";

export const password = "meadow-compass-82-wharf";
const [clientId, clientSecret] = ["load-client", "a-secret-for-the-load-client"];
const asApplication = { authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}` };

interface Target {
  url: string;
}

export interface Reply {
  /** 0 when no answer came. */
  http: number;
  ok: boolean;
  code?: string;
  msg?: string;
  data?: unknown;
  cookie?: string;
  retryAfter?: string;
}

/** Posts `body`, or gets if there is none. It never rejects, and never tries again. */
export async function call({ url }: Target, route: string, body?: unknown, headers: object = asApplication) {
  try {
    const response = await fetch(url + route, {
      method: body ? "POST" : "GET",
      headers: { "content-type": "application/json", ...headers },
      body: body && JSON.stringify(body),
      // Long, because on a busy machine the last of a full line of passwords waits half a minute.
      signal: AbortSignal.timeout(90_000),
    });
    const { status, ...rest } = await response.json();
    const cookie = response.headers.getSetCookie()[0]?.split(";")[0];
    const retryAfter = response.headers.get("retry-after");
    return { ...rest, http: response.status, ok: status === "ok", cookie, retryAfter } as Reply;
  } catch (error) {
    return { http: 0, ok: false, msg: String(error.cause ?? error) } as Reply;
  }
}

/** The header with which a proxy would name the nth of many visitors, so that no limit on one network applies. */
export const visitor = (n: number) => ({ "x-forwarded-for": `198.18.${(n >> 8) & 255}.${n & 255}` });

export const portal = { organization: "acme", application: "load" };
export const login = (username: string, typed = password) => ({ type: "login", ...portal, username, password: typed });

/** A permission that lets `ana` read the resource of the same name. */
export function permission(name: string, owner = "acme") {
  const grant = { users: [`${owner}/ana`], resources: [name], actions: ["read"], effect: "Allow" };
  return { owner, name, isEnabled: true, ...grant };
}

export async function mayRead(node: Target, resource: string) {
  const reply = await call(node, "/api/enforce?owner=acme", ["acme/ana", resource, "read"]);
  return { ...reply, allowed: reply.ok && (reply.data as boolean[]).includes(true) };
}

/** The same question as "may ana read the handbook", in an organization whose policy the load leaves alone. */
export async function mayReadAtRest(node: Target) {
  const authorization = `Basic ${btoa(`calm-client:${clientSecret}`)}`;
  const reply = await call(node, "/api/enforce?owner=calm", ["calm/ana", "handbook", "read"], { authorization });
  return reply.ok && (reply.data as boolean[]).includes(true);
}

/** Adds the organizations `acme` and `calm`, each with an application and the user `ana`, who may read `handbook`. */
export async function furnish(node: Target, ownerPassword: string) {
  const admin = { ...login("admin", ownerPassword), organization: "built-in", application: "app-built-in" };
  const { cookie } = await call(node, "/api/login", admin, {});
  for (const [owner, application] of Object.entries({ acme: "load", calm: "calm" })) {
    for (const [kind, object] of Object.entries({
      organization: { owner: "admin", name: owner },
      application: {
        owner: "admin",
        name: application,
        organization: owner,
        clientId: `${application}-client`,
        clientSecret,
      },
      user: { owner, name: "ana", email: "ana@example.com", password },
      permission: permission("handbook", owner),
    })) {
      const reply = await call(node, `/api/add-${kind}`, object, { cookie });
      assert(reply.ok, `The ${kind} could not be added: ${reply.msg}`);
    }
  }
}
