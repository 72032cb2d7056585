import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { startGatehouse, type Gatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns } from "../harness/measure";
import { addPeople, loginOf, type Person } from "../harness/people";
import type { Comparison } from "../harness/report";

const LOAD = { seconds: 2, connections: 8 };
const BURST = 400;

/** A receiver on loopback, which does not keep the process alive. */
async function listen(handle: RequestListener): Promise<string> {
  const server = createServer(handle).on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function webhook(name: string, url: string, event: string): object {
  return { owner: "acme", name, url, events: [event], isEnabled: true };
}

async function* delivering(gatehouse: Gatehouse): AsyncGenerator<Comparison> {
  const arrivals = new EventEmitter().setMaxListeners(BURST);
  const url = await listen((request, response) => {
    void json(request).then((body) => {
      arrivals.emit((body as { user: { username: string } }).user.username, performance.now());
      response.end();
    });
  });
  await gatehouse.post("/api/add-webhook", webhook("quick", url, "add-user"));

  let serial = 0;
  /** Adds a user. `arrived` is when the receiver heard of it. */
  async function addUser(): Promise<{ arrived: Promise<number> }> {
    const name = `newcomer${serial++}`;
    const arrived = once(arrivals, name, { signal: AbortSignal.timeout(60_000) }).then(([at]) => at as number);
    await gatehouse.post("/api/add-user", { owner: "acme", name });
    return { arrived };
  }

  async function burst(): Promise<[delivered: number, changed: number]> {
    const start = performance.now();
    const pending: Promise<number>[] = [];
    async function client(): Promise<void> {
      for (let n = 0; n < BURST / LOAD.connections; n++) pending.push((await addUser()).arrived);
    }
    await Promise.all(Array.from({ length: LOAD.connections }, client));
    const changedAt = performance.now();
    const deliveredAt = Math.max(...(await Promise.all(pending)));
    return [(BURST * 1000) / (deliveredAt - start), (BURST * 1000) / (changedAt - start)];
  }

  async function delay(): Promise<number> {
    const start = performance.now();
    return (await (await addUser()).arrived) - start;
  }

  await burst();
  const [ours, value] = await takeTurns(101, delay, () => 100);
  yield {
    measure: "From a change to its delivery",
    unit: "ms",
    ours,
    peer: { name: "the limit", value },
    bar: { costs: 1 },
  };

  const [delivered, changed] = await burst();
  const peer = { name: "the changes that cause them", value: changed };
  yield { measure: "Deliveries to one webhook", unit: "per second", ours: delivered, peer, bar: { better: 0.5 } };
}

async function signingIn(gatehouse: Gatehouse, people: Person[]): Promise<Comparison> {
  let held = 0;
  const url = await listen(() => held++);
  const logins = people.map((person): Call => {
    const [headers, body] = [{ "content-type": "application/json" }, JSON.stringify(loginOf(person))];
    return { path: "/api/login", headers, body, accepts: (reply) => reply.includes(`"data":"acme/${person.name}"`) };
  });
  const normal = () => repliesPerSecond(gatehouse, logins, LOAD);
  async function hanging(): Promise<number> {
    const hook = webhook("hanging", url, "login");
    await gatehouse.post("/api/add-webhook", hook);
    const rate = await normal();
    await gatehouse.post("/api/delete-webhook", hook);
    return rate;
  }

  await takeTurns(1, hanging, normal);
  const [ours, value] = await takeTurns(5, hanging, normal);
  assert(held > 0, "The receiver that hangs was never called.");
  const measure = "Password sign-in while a receiver hangs";
  return { measure, unit: "per second", ours, peer: { name: "with no webhook", value }, bar: { better: 0.9 } };
}

export default async function* webhooks(): AsyncGenerator<Comparison> {
  const gatehouse = await startGatehouse();
  try {
    const people = await addPeople(gatehouse, 2 * LOAD.connections);
    yield* delivering(gatehouse);
    yield await signingIn(gatehouse, people);
  } finally {
    await gatehouse.stop();
  }
}
