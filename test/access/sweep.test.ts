import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { auditEvents } from "@/db/schema";
import { publishContext } from "@/lib/context-slot";
import { buildApi } from "@/server/api";
import { openInstance } from "../instance";
import { bookkeepingTables } from "./bookkeeping";
import { request } from "./next-headers";
import { MARK, OWNER_PASSWORD } from "./probe";
import { publicActions, publicRoutes } from "./public";

// Finds every API route and server action. Each is either public, or has a probe in probes/ that intruders fail.

vi.mock("next/cache", () => ({ revalidatePath() {}, refresh() {} }));
vi.mock("next/headers", () => import("./next-headers"));

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
publishContext(ctx);

let made = 0;
const [org, other] = [await instance.addOrg(MARK), await instance.addOrg("other")];
const world = { instance, ctx, org, fresh: () => `${MARK}-${++made}` };

// Made anew for each probe, since some actions end the caller's session.
const people = async () => ({
  "an anonymous caller": undefined,
  "a plain user": await instance.addUser(org, `plain-${++made}`),
  "a plain user of built-in": await instance.addUser(instance.builtIn, `plain-${++made}`),
  "another organization's admin": await instance.addUser(other, `admin-${++made}`, { roles: ["admin"] }),
});
const otherApp = await instance.addApp(other, "other-app", { apiAccess: "manage" });
const owner = (password) => instance.addUser(org, `owner-${++made}`, { roles: ["owner"], password });

const modules = Object.values(import.meta.glob("./probes/*.ts", { eager: true }));
const routeProbes = Object.assign({}, ...modules.map((module) => module.routes));
const actionProbes = Object.assign({}, ...modules.map((module) => module.actions));

async function findRoutes() {
  const found = [];
  const api = buildApi(ctx);
  api.addHook("onRoute", ({ method, url }) => void found.push(...[method].flat().map((verb) => `${verb} ${url}`)));
  await api.ready();
  await api.close();
  return found.filter((route) => !route.startsWith("HEAD ") && !route.endsWith(" /api/*"));
}

const root = path.join(import.meta.dirname, "../..");
const sources = ["app", "components", "lib"]
  .flatMap((folder) => readdirSync(path.join(root, folder), { recursive: true }).map((file) => path.join(folder, file)))
  .filter((file) => /\.tsx?$/.test(file) && !file.includes(".test."))
  .map((file) => ({ file, text: readFileSync(path.join(root, file), "utf8") }));
const actionFiles = sources.filter(({ text }) => /["']use server["']/.test(text));

const routes = await findRoutes();
const actions = [];
for (const { file } of actionFiles) actions.push(...Object.entries(await import(path.join(root, file))));

/** Changes when any row of ours does, outside the tables named. */
async function fingerprint(except: string[] = []) {
  const tables = "select tablename from pg_tables where schemaname = 'public' and tablename <> all($1) order by 1";
  const { rows } = await ctx.pool.query(tables, [except]);
  const sums = rows.map(
    ({ tablename }) => `(select md5(string_agg(t::text, '' order by t::text)) from ${tablename} t)`,
  );
  return (await ctx.pool.query({ text: `select ${sums.join(",")}`, rowMode: "array" })).rows;
}

/** Runs `work`, which must record an event if it changes data. */
async function accounted(work) {
  const [before, events] = [await fingerprint(bookkeepingTables), await ctx.db.$count(auditEvents)];
  const result = await work();
  if ((await ctx.db.$count(auditEvents)) === events) {
    expect(await fingerprint(bookkeepingTables), "data changed, and no event was recorded").toEqual(before);
  }
  return result;
}

/** Runs `attempt` as each intruder, then as an owner. It resolves to `{ refused, succeeded, text }`. */
async function sweep(intruders, { own, passwordless, prepare }, attempt) {
  for (const [who, caller] of Object.entries(intruders)) {
    const before = await fingerprint();
    const { refused, text } = await attempt(caller);
    if (own && caller) {
      expect(text, `${who} saw the target's data`).not.toMatch(caller.orgId === org.id ? `${MARK}-` : MARK);
    } else {
      expect(refused, `${who} got through: ${text}`).toBe(true);
      expect(await fingerprint(), `${who} changed data`).toEqual(before);
    }
  }
  const caller = await owner(passwordless ? undefined : OWNER_PASSWORD);
  await prepare?.(caller);
  const { succeeded, text } = await accounted(() => attempt(caller));
  expect(succeeded, `the probe must succeed for an owner: ${text}`).toBe(true);
}

const DENIALS = ["auth.required", "access.denied"];

describe("API routes", () => {
  test.each(routes.filter((route) => !publicRoutes.includes(route)))("%s turns intruders away", async (route) => {
    expect(routeProbes[route], "needs a probe in test/access/probes").toBeDefined();
    const probe = await routeProbes[route](world);
    const [method, url] = route.split(" ");
    const intruders = { ...(await people()), "another organization's application": otherApp };
    await sweep(intruders, probe, async (caller) => {
      const { query, body, headers } = probe;
      const reply = await instance.call(caller, url, body, { method, query, headers });
      return {
        refused: [401, 403].includes(reply.http) && DENIALS.includes(reply.code),
        succeeded: reply.http === 200 && reply.status !== "error",
        text: reply.response.body,
      };
    });
  });
});

describe("server actions", () => {
  const guarded = actions.filter(([name]) => !publicActions.includes(name));

  test.each(guarded)("%s turns intruders away", async (name, action) => {
    expect(actionProbes[name], "needs a probe in test/access/probes").toBeDefined();
    const probe = await actionProbes[name](world);
    await sweep(await people(), probe, async (caller) => {
      request.cookies = new Map(caller ? [caller.headers.cookie.split("=")] : []);
      const [result, error] = await action(...probe.args).then(
        (value) => [value],
        (thrown) => [undefined, thrown],
      );
      const redirect = /^NEXT_REDIRECT;\w+;([^;]*)/.exec(error?.digest)?.[1];
      const turnedAway = /^\/(\?next=|admin\/no-access)/.test(redirect);
      return {
        refused: turnedAway || DENIALS.includes((error ?? result)?.code),
        succeeded: error ? redirect !== undefined && !turnedAway : result?.status !== "error",
        text: JSON.stringify(result) ?? error?.digest ?? String(error),
      };
    });
  });

  test("none hides from this test", () => {
    const inline = actionFiles.filter(({ text }) => !text.startsWith('"use server";')).map(({ file }) => file);
    expect(inline, "an action must be an export of a file that starts with the directive").toEqual([]);
    const names = actions.map(([name]) => name);
    expect(
      names.filter((name, index) => names.indexOf(name) !== index),
      "action names are unique",
    ).toEqual([]);
    const handlers = sources.filter(({ file }) => /^app\/.*route\.tsx?$/.test(file)).map(({ file }) => file);
    expect(handlers, "routes belong in server/").toEqual([]);
  });
});

test("a change that records no event is caught", async () => {
  await expect(accounted(() => instance.addOrg("unrecorded"))).rejects.toThrow("no event was recorded");
});

test("every probe and public entry names something that exists", () => {
  const known = [...routes, ...actions.map(([name]) => name)];
  const listed = [...Object.keys(routeProbes), ...Object.keys(actionProbes), ...publicRoutes, ...publicActions];
  expect(listed.filter((name) => !known.includes(name))).toEqual([]);
});
