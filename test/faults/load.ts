import { setTimeout as sleep } from "node:timers/promises";
import { call, login, mayRead, permission, portal, visitor, type Reply } from "./client";
import type { Ledger, Revocation } from "./ledger";
import type { Node } from "./rig";
import { seeded, type Random } from "./seeded";

/** Clients that each repeat one errand, on whichever node chance gives them. The result stops them. */
export function startLoad(nodes: Node[], ledger: Ledger, seed: number): () => Promise<void> {
  /** A fault excuses silence and 503, and nothing else. */
  function succeeded(what: string, reply: Reply): boolean {
    if (!reply.ok && reply.http !== 0 && reply.http !== 503) {
      ledger.violations.add(`${what} was answered ${reply.http}: ${reply.msg}`);
    }
    return reply.ok;
  }

  async function addUserAndMail(random: Random, n: number) {
    const user = { owner: "acme", name: `user${n}`, email: `user${n}@example.com` };
    if (!succeeded("Adding a user", await call(random.pick(nodes), "/api/add-user", user))) return;
    ledger.users.push(user.name);
    const reply = await call(random.pick(nodes), "/api/forgot", { ...portal, email: user.email }, visitor(n));
    if (succeeded("Asking for a mail", reply)) ledger.mails.push(user.email);
  }

  async function grantAndRevoke(random: Random, n: number) {
    const [granter, by, resource] = [random.pick(nodes), random.pick(nodes), `file${n}`];
    if (!succeeded("Granting", await call(granter, "/api/add-permission", permission(resource)))) return;
    const decision = await mayRead(granter, resource);
    if (decision.ok && !decision.allowed) ledger.violations.add(`Node ${granter.name} denied what it had granted.`);
    if (!succeeded("Revoking", await call(by, "/api/delete-permission", permission(resource)))) return;
    const revocation = { resource, by, acknowledgedAt: performance.now() };
    ledger.revocations.push(revocation);
    await askAbout(revocation, by);
  }

  async function askAbout(revocation: Revocation, node: Node) {
    const askedAt = performance.now();
    const decision = await mayRead(node, revocation.resource);
    if (succeeded("A decision", decision)) ledger.decisions++;
    if (decision.allowed) ledger.allowedAfter(revocation, node, askedAt);
  }

  async function askAboutRevoked(random: Random) {
    const revocation = random.pick(ledger.revocations.slice(random.pick([0, -3])));
    if (revocation) await askAbout(revocation, random.pick(nodes));
  }

  async function signInAndOut(random: Random, n: number) {
    const signedIn = await call(random.pick(nodes), "/api/login", login("ana"), visitor(n));
    if (!succeeded("Signing in", signedIn)) return;
    const session = { cookie: signedIn.cookie };
    succeeded("A new session", await call(random.pick(nodes), "/api/get-account", undefined, session));
    if (!succeeded("Signing out", await call(random.pick(nodes), "/api/logout", {}, session))) return;
    ledger.signOuts++;
    const after = await call(random.pick(nodes), "/api/get-account", undefined, session);
    if (after.ok) ledger.violations.add("A session worked after its sign-out.");
  }

  const clients = [
    { errand: addUserAndMail, pauseMs: 200 },
    { errand: addUserAndMail, pauseMs: 200 },
    { errand: grantAndRevoke, pauseMs: 200 },
    { errand: askAboutRevoked, pauseMs: 20 },
    { errand: signInAndOut, pauseMs: 400 },
  ];
  let stopped = false;
  let serial = 0;
  const running = clients.map(async ({ errand, pauseMs }, index) => {
    const random = seeded(`${seed}/${index}`);
    for (; !stopped; await sleep(random.between(0, 2 * pauseMs))) await errand(random, serial++);
  });
  return async () => {
    stopped = true;
    await Promise.all(running);
  };
}
