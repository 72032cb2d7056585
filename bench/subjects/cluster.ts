import assert from "node:assert/strict";
import { addApplication, addNode, startGatehouse, type Gatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { quantile, takeTurns } from "../harness/measure";
import type { LocalServer } from "../harness/process";
import type { Comparison } from "../harness/report";
import { addRuleSet } from "../harness/rule-set";
import { questions, rbac } from "../harness/shapes";

const RULES = 110_000;
const BATCH = 500;
const REVOCATIONS = 300;

type Headers = Record<string, string>;

/** In batches, so that the nodes do the work and the load generator leaves them the cores. */
async function throughput(nodes: [LocalServer, LocalServer], id: string, headers: Headers): Promise<Comparison> {
  const all = questions(rbac, RULES, 20 * BATCH);
  const calls = Array.from({ length: 20 }, (_, n): Call => {
    const batch = all.slice(n * BATCH, (n + 1) * BATCH);
    const answer = JSON.stringify(batch.map(({ allow }) => allow));
    const body = JSON.stringify(batch.map(({ args }) => args));
    return { path: `/api/batch-enforce?enforcerId=${id}`, headers, body, accepts: (reply) => reply.includes(answer) };
  });
  async function decisionsPerSecond(servers: LocalServer[]): Promise<number> {
    const load = { seconds: 2, connections: 8 / servers.length };
    const rates = await Promise.all(servers.map((server) => repliesPerSecond(server, calls, load)));
    return BATCH * rates.reduce((sum, rate) => sum + rate);
  }

  const sides = [() => decisionsPerSecond(nodes), () => decisionsPerSecond([nodes[0]])] as const;
  await takeTurns(1, ...sides);
  const [ours, value] = await takeTurns(5, ...sides);
  const measure = "Decisions in batches, two nodes";
  return { measure, unit: "per second", ours, peer: { name: "one node", value }, bar: { better: 1.3 } };
}

async function allows({ port }: LocalServer, id: string, headers: Headers, args: string[]): Promise<boolean> {
  const url = `http://127.0.0.1:${port}/api/enforce?enforcerId=${id}`;
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(args) });
  const { status, msg, data } = (await response.json()) as { status: string; msg: string; data: [boolean] };
  assert.equal(status, "ok", msg);
  return data[0];
}

/** From sending a revocation to one node, so with its commit, until the other node denies. */
async function revocation(writer: Gatehouse, other: LocalServer, id: string, headers: Headers): Promise<Comparison> {
  const delays: number[] = [];
  for (let user = 0; user < REVOCATIONS; user++) {
    const role = Math.floor(user / 10);
    const allowed = (): Promise<boolean> => allows(other, id, headers, [`user${user}`, ...rbac.use(role, 0)]);
    assert(await allowed(), `user${user} was denied before the revocation.`);
    const start = performance.now();
    await writer.post(`/api/remove-policy?id=${id}`, { ptype: "g", v0: `user${user}`, v1: `group${role}` });
    while (await allowed()) assert(performance.now() - start < 30_000, `user${user} is still allowed.`);
    delays.push(performance.now() - start);
  }
  const measure = "From a revocation to the other node's denial, 99%";
  const ours = quantile(delays, 0.99);
  return { measure, unit: "ms", ours, peer: { name: "the limit", value: 100 }, bar: { costs: 1 } };
}

export default async function* cluster(): AsyncGenerator<Comparison> {
  const first = await startGatehouse();
  let second: LocalServer | undefined;
  try {
    await first.post("/api/add-organization", { owner: "admin", name: "acme" });
    const authorization = await addApplication(first, "acme", { apiAccess: "decide" });
    const headers = { authorization, "content-type": "application/json" };
    const id = await addRuleSet(first, "acme", rbac, RULES);
    second = await addNode(first);
    // A node loads a rule set on first use.
    for (const node of [first, second]) assert(await allows(node, id, headers, ["user0", ...rbac.use(0, 0)]));

    yield await throughput([first, second], id, headers);
    yield await revocation(first, second, id, headers);
  } finally {
    await second?.stop();
    await first.stop();
  }
}
