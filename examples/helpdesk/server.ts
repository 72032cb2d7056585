import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { parse, serialize } from "cookie";
import * as oidc from "openid-client";

const {
  GATEHOUSE_URL = "http://localhost:3000",
  ORGANIZATION = "northwind",
  CLIENT_ID = "helpdesk",
  CLIENT_SECRET,
  PORT = "4000",
} = process.env;
const origin = `http://localhost:${PORT}`;

function quit(message: string): never {
  console.error(message);
  process.exit(1);
}

if (!CLIENT_SECRET) quit("Set CLIENT_SECRET to the secret that `npm start -- --demo` printed.");

const gatehouse = await oidc
  .discovery(new URL(GATEHOUSE_URL), CLIENT_ID, CLIENT_SECRET, undefined, {
    // Plain HTTP is for the demo on your own machine.
    execute: new URL(GATEHOUSE_URL).hostname === "localhost" ? [oidc.allowInsecureRequests] : [],
  })
  .catch(() => quit(`Gatehouse does not answer at ${GATEHOUSE_URL}. Start it, or set GATEHOUSE_URL.`));

interface Session {
  pending?: { expectedState: string; pkceCodeVerifier: string };
  user?: { username: string; name: string };
}

/** A real application keeps these in its database, and lets them expire. */
const sessions = new Map<string, Session>();

const tasks = [
  { label: "Answer tickets", resource: "tickets", action: "write" },
  { label: "See customers", resource: "customers", action: "read" },
  { label: "Approve refunds", resource: "refunds", action: "approve" },
];

/** Asks Gatehouse each time, so a change in its console shows on the next page load. */
async function may(username: string, resource: string, action: string): Promise<boolean> {
  const response = await fetch(`${GATEHOUSE_URL}/api/enforce?owner=${ORGANIZATION}`, {
    method: "POST",
    headers: { authorization: `Basic ${btoa(`${CLIENT_ID}:${CLIENT_SECRET}`)}` },
    body: JSON.stringify([`${ORGANIZATION}/${username}`, resource, action]),
  });
  const reply = (await response.json()) as { status: string; msg: string; data: boolean[] };
  if (reply.status !== "ok") throw new Error(reply.msg);
  return reply.data.includes(true);
}

const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function show(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { "content-type": "text/html; charset=utf-8" });
  response.end(`<!doctype html><html lang="en"><title>Helpdesk</title><meta name="viewport" content="width=device-width">
    <main style="max-width:24rem;margin:4rem auto;padding:1rem;font:16px/1.6 system-ui"><h1>Helpdesk</h1>${html}</main>`);
}

/** Redirects under a new session id, so that one known before a sign-in is worth nothing after it. */
function go(response: ServerResponse, location: string, session: Session): void {
  const id = randomUUID();
  sessions.set(id, session);
  response.writeHead(303, { location, "set-cookie": serialize("helpdesk", id, { httpOnly: true, sameSite: "lax" }) });
  response.end();
}

async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(request.url ?? "/", origin);
  const id = parse(request.headers.cookie ?? "").helpdesk ?? "";
  const { pending, user } = sessions.get(id) ?? {};

  if (url.pathname === "/login") {
    const checks = { expectedState: oidc.randomState(), pkceCodeVerifier: oidc.randomPKCECodeVerifier() };
    const address = oidc.buildAuthorizationUrl(gatehouse, {
      redirect_uri: `${origin}/callback`,
      scope: "openid profile",
      state: checks.expectedState,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    return go(response, address.href, { pending: checks });
  }

  if (url.pathname === "/callback" && pending) {
    sessions.delete(id);
    const claims = (await oidc.authorizationCodeGrant(gatehouse, url, pending)).claims();
    return go(response, "/", { user: { username: String(claims?.preferred_username), name: String(claims?.name) } });
  }

  if (!user) return show(response, 200, `<a href="/login">Sign in with Gatehouse</a>`);
  const items = await Promise.all(
    tasks.map(async ({ label, resource, action }) => {
      return `<li>${label}: ${(await may(user.username, resource, action)) ? "allowed" : "denied"}</li>`;
    }),
  );
  show(response, 200, `<p>Signed in as ${escape(user.name)}.</p><ul>${items.join("")}</ul>`);
}

createServer((request, response) => {
  handle(request, response).catch((error: Error) => {
    show(response, 502, `<p>${escape(error.message)}</p><a href="/login">Sign in again</a>`);
  });
}).listen(Number(PORT), "localhost", () => console.log(`Helpdesk is ready at ${origin}`));
