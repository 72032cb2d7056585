import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { call, mayRead, mayReadAtRest, permission } from "./client";
import { STALE_BOUND_MS } from "./ledger";
import type { Node, Rig } from "./rig";
import { holdsWithin } from "./until";

export interface Scene extends Rig {
  /** The node that a fault strikes, where it strikes only one. */
  victim: Node;
  survivor: Node;
  /** How long the fault lasts, at least. */
  ms: number;
  /** A name that no other fault has. */
  label: string;
}

/** Breaks something, checks what must hold meanwhile, and puts it back. */
export type Fault = (scene: Scene) => Promise<void>;

/** Grants a resource, and waits until the victim allows it. The result revokes it on the other node. */
async function grant({ victim, survivor, label }: Scene) {
  assert((await call(survivor, "/api/add-permission", permission(label))).ok, "The grant was refused.");
  const arrived = await holdsWithin(STALE_BOUND_MS, async () => (await mayRead(victim, label)).allowed);
  assert(arrived, "A grant did not reach the other node.");
  return async () =>
    assert((await call(survivor, "/api/delete-permission", permission(label))).ok, "The revocation was refused.");
}

export const killNode: Fault = async ({ victim, survivor, ms }) => {
  await victim.kill();
  await sleep(ms);
  assert((await mayRead(survivor, "handbook")).allowed, "The other node stopped deciding.");
  await victim.start();
};

async function withoutDatabase({ database, victim, ms }: Scene, takeAway: () => Promise<void>) {
  assert(await mayReadAtRest(victim), "The node did not decide before the outage.");
  await takeAway();
  await sleep(ms);
  assert(await mayReadAtRest(victim), "Decisions did not outlast a short outage of the database.");
  // Under load, the node may have heard of a change that it could no longer read. It then refuses to guess.
  const { allowed, code } = await mayRead(victim, "handbook");
  assert(allowed || code === "policy.stale", `A changing organization's decision was refused with ${code}.`);
  await database.start();
}

export const restartDatabase: Fault = (scene) => withoutDatabase(scene, scene.database.stop);

export const crashDatabase: Fault = (scene) => withoutDatabase(scene, scene.database.crash);

export const cutNotifications: Fault = async (scene) => {
  const { victim, label, ms } = scene;
  const revoke = await grant(scene);
  const cut = await holdsWithin(STALE_BOUND_MS, () => victim.link.silence(/gatehouse-notifications/) > 0);
  assert(cut, "The node has no connection for notifications.");
  await revoke();
  // Well short of the bound, at which a node would ask the database even if it did not poll.
  const denied = holdsWithin(STALE_BOUND_MS / 3, async () => {
    const { ok, allowed } = await mayRead(victim, label);
    return ok && !allowed;
  });
  await sleep(ms);
  assert(await denied, "Polling did not bring a revocation to the other node.");
  victim.link.resume();
};

export const stopMailServer: Fault = async ({ mailPort, ms }) => {
  await mailPort.close();
  await sleep(ms);
  await mailPort.reopen();
};

/** The worst case for a revocation: the node hears nothing at all, not even that its connections are gone. */
export const isolateNode: Fault = async (scene) => {
  const { victim, label } = scene;
  const revoke = await grant(scene);
  victim.link.silence(/(?:)/);
  await revoke();
  await sleep(STALE_BOUND_MS);
  const { http } = await mayRead(victim, label);
  assert.equal(http, 503, `A node that was cut off past the bound answered ${http}, not 503.`);
  victim.link.resume();
};
