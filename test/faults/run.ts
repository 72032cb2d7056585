import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { call, furnish, login, mayRead } from "./client";
import type { Fault } from "./faults";
import { Ledger } from "./ledger";
import { startLoad } from "./load";
import { ownerPassword, withRig, type Node, type Rig } from "./rig";
import { seeded } from "./seeded";
import { holdsWithin } from "./until";

export interface Plan {
  seed: number;
  faults: Fault[];
  /** The least and the most that a fault lasts. */
  lastingMs: [number, number];
  report?(line: string): void;
}

const RECOVERY_MS = 30_000;
/** A killed node's jobs are freed within half a minute, and a mail that has failed four times waits a minute. */
const SETTLING_MS = 120_000;

/** Strikes two loaded nodes with each fault in turn. The ledger's `violations` are the promises that were broken. */
export function runFaults({ seed, faults, lastingMs, report }: Plan): Promise<Ledger> {
  return withRig(async (rig) => {
    const [random, ledger] = [seeded(String(seed)), new Ledger()];
    await furnish(rig.nodes[0], ownerPassword);
    const webhook = { owner: "acme", name: "ledger", url: rig.receiver.url, events: ["add-user"], isEnabled: true };
    assert((await call(rig.nodes[0], "/api/add-webhook", webhook)).ok, "The webhook could not be added.");
    await inService(rig);

    const stopLoad = startLoad(rig.nodes, ledger, seed);
    try {
      for (const [index, fault] of faults.entries()) {
        await sleep(random.between(500, 1500));
        const [victim, survivor] = random.shuffle(rig.nodes);
        report?.(`${index + 1}/${faults.length} ${fault.name}`);
        await fault({ ...rig, victim, survivor, ms: random.between(...lastingMs), label: `fault${index}` });
        await inService(rig);
      }
    } finally {
      await stopLoad();
    }
    report?.("Waiting for the queues");
    await settle(rig, ledger);
    if (ledger.violations.size > 0) for (const node of rig.nodes) report?.(errorsLoggedBy(node));
    return ledger;
  });
}

function errorsLoggedBy({ name, output }: Node) {
  const errors = output().match(/^.*"level":(?:50|"error").*$/gm) ?? [];
  return [`Node ${name} logged ${errors.length} errors.`, ...errors.slice(0, 10)].join("\n");
}

async function inService({ nodes }: Rig) {
  for (const node of nodes) {
    const serves = async () =>
      (await call(node, "/api/health")).ok &&
      (await mayRead(node, "handbook")).allowed &&
      (await call(node, "/api/login", login("ana"), {})).ok;
    assert(
      await holdsWithin(RECOVERY_MS, serves),
      `Node ${node.name} is not in service:\n${node.output().slice(-4000)}`,
    );
  }
}

async function settle(rig: Rig, ledger: Ledger) {
  await holdsWithin(SETTLING_MS, async () => (await ledger.outstanding(rig)).length === 0);
  for (const loss of await ledger.outstanding(rig)) ledger.violations.add(loss);

  for (const node of rig.nodes) {
    for (const { resource } of ledger.revocations) {
      if (await holdsWithin(RECOVERY_MS, async () => !(await mayRead(node, resource)).allowed)) continue;
      ledger.violations.add(`Node ${node.name} still allows ${resource}.`);
      break;
    }
  }
  const { users, mails, revocations, signOuts, decisions } = ledger;
  const counts = [users.length, mails.length, revocations.length, signOuts, decisions];
  if (counts.includes(0)) ledger.violations.add("Some kind of request never succeeded, so the run proves nothing.");
}
