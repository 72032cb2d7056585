import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, test as base } from "./support";
import { query } from "./support/system";

const CHANGES = 1000;
const secret = `whsec_${randomBytes(32).toString("base64")}`;

/** Verifies each delivery, and notes its id under the user's name. While `hanging`, it keeps the sender waiting. */
async function startReceiver() {
  const state = { hanging: false, held: new Map<string, string>(), arrived: new Map<string, string>() };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (!body) return;
    const { id, user } = new Webhook(secret).verify(body, request.headers);
    (state.hanging ? state.held : state.arrived).set(user.username, id);
    if (!state.hanging) response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(state, { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` });
}

const test = base.extend<{ receiver: Awaited<ReturnType<typeof startReceiver>> }>({
  // The test starts its own servers, and needs no shared one.
  baseURL: undefined,
  // eslint-disable-next-line no-empty-pattern
  receiver: async ({}, use) => {
    const receiver = await startReceiver();
    await use(receiver);
    receiver.server.close().closeAllConnections();
  },
});

test("after SIGKILL, every acknowledged change arrives, and no rolled-back one", async ({
  startInstance,
  receiver,
  request,
  owner,
}) => {
  const first = await startInstance();
  const sql = (statement: string) => query(first.env.DATABASE_URL, statement);
  const post = async (route: string, data: object) =>
    (await (await request.post(`${first.url}/api/${route}`, { data })).json()).status;
  const hook = { owner: "built-in", name: "crm", url: receiver.url, secret, isEnabled: true };
  expect(await post("login", owner)).toBe("ok");
  expect(await post("add-webhook", { ...hook, events: ["add-user"] })).toBe("ok");

  // Every twentieth change fails at its commit, when its delivery has been queued already.
  await sql(`
    create function refuse() returns trigger language plpgsql as $$ begin raise 'rolled back'; end $$;
    create constraint trigger refuse after insert on users initially deferred
      for each row when (new.name like 'doomed%') execute function refuse()`);
  const waiting = Array.from({ length: CHANGES }, (_, n) => (n % 20 === 0 ? `doomed${n}` : `user${n}`));
  const acknowledged: string[] = [];
  const client = async () => {
    for (let name; (name = waiting.shift());) {
      const status = await post("add-user", { owner: "built-in", name }).catch(() => "no answer");
      if (status === "no answer") return;
      if (status === "ok") acknowledged.push(name);
      if (acknowledged.length === 300) receiver.hanging = true;
      // Changes, deliveries and a backlog are all under way.
      if (acknowledged.length >= 400 && receiver.held.size > 0) void first.stop("SIGKILL");
    }
  };
  const clients = () => Promise.all(Array.from({ length: 8 }, client));

  await clients();
  expect(waiting.length).toBeGreaterThan(0);
  expect(await first.exited).toBeNull();
  receiver.hanging = false;
  // Stands in for the minute that passes before a silent worker is given up.
  await sql("update job_workers set seen_at = seen_at - interval '1 minute'");
  await startInstance({ env: first.env });
  await clients();

  const unsent = () => sql("select count(*)::int from deliveries where state <> 'success'");
  await expect.poll(unsent, { timeout: 60_000 }).toEqual([{ count: 0 }]);
  const committed = (await sql("select name from users where name <> 'admin'")).map(({ name }) => name);
  // Each client loses at most the one change it was making.
  expect(acknowledged.length).toBeGreaterThanOrEqual(CHANGES * 0.95 - 8);
  expect(acknowledged.filter((name) => !receiver.arrived.has(name))).toEqual([]);
  expect(committed.filter((name) => name.startsWith("doomed"))).toEqual([]);
  expect([...receiver.arrived.keys()].sort()).toEqual(committed.sort());
  for (const [name, id] of receiver.held) expect(receiver.arrived.get(name)).toBe(id);
});
