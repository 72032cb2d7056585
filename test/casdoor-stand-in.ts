import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { oauthRoutes } from "./casdoor-stand-in/oauth";
import { portalRoutes } from "./casdoor-stand-in/portal";
import { createState } from "./casdoor-stand-in/state";

export type CasdoorStandIn = Awaited<ReturnType<typeof startCasdoorStandIn>>;

const HTML = { "content-type": "text/html; charset=utf-8" };
const PAGE = "<!doctype html><title>Casdoor</title><div id=root></div>";

const faults = {
  down: (response) => response.destroy(),
  slow: (response) => response.writeHead(200).write("{"),
  html: (response) => response.writeHead(200, HTML).end(PAGE),
  gateway: (response) => response.writeHead(502, HTML).end("<h1>502 Bad Gateway</h1>"),
  huge: (response) => response.end(JSON.stringify({ status: "ok", data: "x".repeat(2 ** 21) })),
  redirect: (response) => response.writeHead(302, { location: "/login" }).end(),
};

function parseJson(body: string) {
  try {
    return JSON.parse(body);
  } catch {
    return {};
  }
}

/**
 * A loopback server that answers a portal as Casdoor does, oddities included. It follows Casdoor's documented
 * protocol, and has not been compared with a live one. Options: `redirectUri` to accept no other, and `issuer`.
 */
export async function startCasdoorStandIn(options = {}) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const state = await createState({ issuer: url, ...options });
  const routes = { ...portalRoutes(state), ...oauthRoutes(state) };
  const sessions = new Map();
  const requests = [];
  let fault;

  server.on("request", async (request, response) => {
    const { pathname: path, searchParams } = new URL(request.url, url);
    const body = await text(request).catch(() => "");
    const query = Object.fromEntries(searchParams);
    const isForm = request.headers["content-type"]?.includes("urlencoded");
    const form = { ...query, ...(isForm && Object.fromEntries(new URLSearchParams(body))) };
    const call = { path, query, form, json: parseJson(body), headers: request.headers };
    requests.push(call);
    if (fault) return faults[fault](response);

    let id = /casdoor_session_id=(\w+)/.exec(request.headers.cookie ?? "")?.[1];
    if (!sessions.has(id)) {
      sessions.set((id = randomUUID().replaceAll("-", "")), {});
      response.setHeader("set-cookie", `casdoor_session_id=${id}; Path=/; HttpOnly`);
    }
    const route = state.overrides[path] ?? routes[`${request.method} ${path}`];
    // Casdoor serves its single-page application at any address that it does not know.
    const {
      http = 200,
      location,
      html,
      ...json
    } = (await route?.({ ...call, session: sessions.get(id) })) ?? { html: PAGE };
    if (location) response.writeHead(302, { location }).end();
    else if (html) response.writeHead(http, HTML).end(html);
    else response.writeHead(http, { "content-type": "application/json" }).end(JSON.stringify(json));
  });

  return {
    ...state,
    url,
    requests,
    /** Every request fails in this way, until it is called with nothing. */
    fail: (how?: keyof typeof faults) => void (fault = how),
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
