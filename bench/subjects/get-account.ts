import pg from "pg";
import { startGatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns } from "../harness/measure";
import { addPeople, loginOf } from "../harness/people";
import { startServer, type LocalServer } from "../harness/process";
import type { Comparison } from "../harness/report";

const LOAD = { seconds: 1, connections: 32 };

async function addDatabase(serverUrl: string, name: string): Promise<string> {
  const pool = new pg.Pool({ connectionString: serverUrl });
  await pool.query(`create database ${name}`).finally(() => pool.end());
  return serverUrl.replace(/\/[^/?]*(?=\?|$)/, `/${name}`);
}

/** Posts something that signs a person in, and gives the cookie. */
async function cookieFrom({ port }: LocalServer, route: string, body: object): Promise<string> {
  const origin = `http://127.0.0.1:${port}`;
  const headers = { "content-type": "application/json", ...(route.startsWith("/api/auth/") && { origin }) };
  const response = await fetch(origin + route, { method: "POST", headers, body: JSON.stringify(body) });
  const cookie = response.headers.getSetCookie()[0]?.split(";")[0];
  if (!cookie) throw new Error(`${route} set no cookie: ${await response.text()}`);
  return cookie;
}

function check(path: string, cookie: string, expected: string[]): Call {
  return {
    method: "GET",
    path,
    headers: { cookie },
    accepts: (reply) => expected.every((text) => reply.includes(text)),
  };
}

export default async function* getAccount(): AsyncGenerator<Comparison> {
  const gatehouse = await startGatehouse();
  let peer: LocalServer | undefined;
  try {
    const DATABASE_URL = await addDatabase(await gatehouse.databaseUrl(), "better_auth");
    const betterAuth = (peer = await startServer(["bench/dist/better-auth-server.js"], { DATABASE_URL }));

    const [accounts, sessions]: [Call[], Call[]] = [[], []];
    for (const person of await addPeople(gatehouse, LOAD.connections)) {
      const own = await cookieFrom(gatehouse, "/api/login", loginOf(person));
      accounts.push(check("/api/get-account", own, [person.email, "read-reports"]));
      const theirs = await cookieFrom(betterAuth, "/api/auth/sign-up/email", person);
      sessions.push(check("/api/auth/get-session", theirs, [person.email]));
    }
    const sides = [
      () => repliesPerSecond(gatehouse, accounts, LOAD),
      () => repliesPerSecond(betterAuth, sessions, LOAD),
    ] as const;

    await takeTurns(2, ...sides);
    const [ours, value] = await takeTurns(5, ...sides);
    const measure = "`/api/get-account`";
    yield { measure, unit: "per second", ours, peer: { name: "better-auth", value }, bar: { better: 4 } };
  } finally {
    await peer?.stop();
    await gatehouse.stop();
  }
}
