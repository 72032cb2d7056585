import { readFile } from "node:fs/promises";
import { DrizzleQueryError, sql } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { mailLane } from "@/lib/jobs/lanes";
import { testInstance } from "@/test/instance";
import { createLog } from "../log";
import { captureConsole, pageRequestId } from "./console";

const GATEHOUSE_METRICS_TOKEN = "a-token-for-the-scraper";
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const scrape = async ({ call }) => (await call(bearer(GATEHOUSE_METRICS_TOKEN), "/api/metrics")).response.body;

async function idOf({ call }, url, given?) {
  const { response } = await call(given && { headers: { "x-request-id": given } }, url);
  return response.headers["x-request-id"];
}

test("by default each reply has an id of our own, no request is logged, and metrics are off", async () => {
  const instance = await testInstance();
  const urls = ["/api/live", "/api/enforce", "/api/get-users", "/.well-known/jwks", "/a-page"];
  const ids = await Promise.all(urls.map((url) => idOf(instance, url, "chosen-by-the-caller")));
  expect(ids).toEqual(urls.map(() => expect.stringMatching(/^[\da-f-]{36}$/)));
  expect(new Set(ids).size).toBe(urls.length);
  expect(instance.logged.join()).not.toContain(ids[0]);
  expect(await instance.call(bearer("undefined"), "/api/metrics")).toMatchObject({ http: 404, code: "metrics.off" });
});

test("a proxy's id is kept if it is plain, and logged with the route but not the URL", async () => {
  const instance = await testInstance({ GATEHOUSE_TRUST_PROXY: "loopback", GATEHOUSE_LOG_LEVEL: "debug" });
  expect(await idOf(instance, "/api/live", '"><script>')).toMatch(/^[\da-f-]{36}$/);
  expect(await idOf(instance, "/api/live?token=hunter2", "from-the-proxy")).toBe("from-the-proxy");
  expect(instance.logged.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ reqId: "from-the-proxy", method: "GET", route: "/api/live", status: 200 }),
  );
  expect(instance.logged.join()).not.toContain("hunter2");
});

test("metrics count requests, refusals, events and jobs, for the token's holder alone", async () => {
  const instance = await testInstance({ GATEHOUSE_METRICS_TOKEN });
  const { ctx, call, builtIn } = instance;
  const owner = await instance.addUser(builtIn, "olga", { roles: ["owner"] });
  const app = await instance.addApp(builtIn, "shop", { apiAccess: "manage" });
  for (const who of [undefined, owner, app, bearer("a-token-for-the-scrapeR")]) {
    expect(await call(who, "/api/metrics")).toMatchObject({ http: 401, code: "metrics.wrong_token" });
  }

  for (let tries = 0; tries < 2; tries++) await call(owner, "/api/add-role", { owner: "built-in", name: "hunter2" });
  await call(owner, "/api/hunter2");
  await ctx.db.execute(
    sql`select graphile_worker.add_job(${mailLane.tasks[0].name}, run_at => now() - interval '1 hour')`,
  );
  ctx.services.set("sick", () => ({ state: "unhealthy" })).set("unused", () => ({ state: "off" }));

  await scrape(instance);
  const text = await scrape(instance);
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      'gatehouse_request_duration_seconds_count{route="/api/add-role",status="200"} 2',
      'gatehouse_refusals_total{code="role.name_taken"} 1',
      'gatehouse_events_total{event="add-role"} 1',
      'gatehouse_events_total{event="login-failed"} 0',
      'gatehouse_service_up{service="sick"} 0',
      "gatehouse_database_up 1",
      `gatehouse_jobs{lane="${mailLane.name}",state="waiting"} 1`,
      expect.stringMatching(`^gatehouse_job_delay_seconds{lane="${mailLane.name}"} \\d{4}`),
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
  expect(text).not.toMatch(/hunter2|service="unused"/);

  const names = (source, pattern) => new Set([...source.matchAll(pattern)].map(([, name]) => name));
  const manual = await readFile("docs/observing.md", "utf8");
  expect(names(manual, /^\| `(gatehouse_\w+)`/gm)).toEqual(names(text, /^# TYPE (gatehouse_\w+)/gm));
});

test("with its database out of reach, a node is live, is not ready, and still gives metrics", async () => {
  const instance = await testInstance({ GATEHOUSE_METRICS_TOKEN });
  const { ctx, call } = instance;
  expect((await call(undefined, "/api/health")).http).toBe(200);
  expect(await scrape(instance)).toContain("gatehouse_jobs{");

  // With every connection held, a query hangs as it does on a network that drops packets.
  const held = await Promise.all(Array.from({ length: ctx.pool.options.max }, () => ctx.pool.connect()));
  const [live, ready, text] = await Promise.all([
    call(undefined, "/api/live"),
    call(undefined, "/api/health"),
    scrape(instance),
  ]).finally(() => held.forEach((client) => client.release()));
  expect([live.http, ready.http, ready.code]).toEqual([200, 503, "server.unavailable"]);
  expect(text).toContain("\ngatehouse_database_up 0\n");
  expect(text).not.toContain("gatehouse_jobs{");
});

test("what Next prints of a failed page becomes one line, with its id and without the query's values", () => {
  const lines = [];
  const original = console.error;
  const release = captureConsole(createLog("info", { write: (line) => lines.push(JSON.parse(line)) }));
  onTestFinished(release);
  const failure = Object.assign(new DrizzleQueryError("select $1", ["hunter2"], new Error("broken")), { digest: "42" });
  pageRequestId.run("the-id", () => console.error("⨯", failure));
  console.warn("\u001b[33m⚠\u001b[39m %s", "careful");
  release();

  expect(lines).toMatchObject([
    { level: "error", reqId: "the-id", reference: "42", err: { message: expect.stringContaining("broken") } },
    { level: "warn", msg: "⚠ careful" },
  ]);
  expect(JSON.stringify(lines)).not.toContain("hunter2");
  expect(console.error).toBe(original);
});
