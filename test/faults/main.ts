import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import * as kinds from "./faults";
import { runFaults } from "./run";
import { seeded } from "./seeded";

const { values } = parseArgs({ options: { seed: { type: "string" }, rounds: { type: "string", default: "2" } } });
const [seed, rounds] = [Number(values.seed ?? randomInt(1_000_000)), Number(values.rounds)];
if (!Number.isInteger(seed) || !Number.isInteger(rounds) || rounds < 1 || rounds > 100) {
  console.error("--seed takes a whole number, and --rounds one from 1 to 100.");
  process.exit(2);
}

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
console.log(`To repeat this run: npm run test:faults -- --seed ${seed} --rounds ${rounds}`);
const order = seeded(`${seed}/order`);
const faults = Array.from({ length: rounds }, () => order.shuffle(Object.values(kinds))).flat();
const ledger = await runFaults({ seed, faults, lastingMs: [1000, 8000], report: console.log });

const { users, mails, revocations, signOuts, decisions, stalestMs, violations } = ledger;
console.log(
  `Checked ${users.length} writes with their events, ${mails.length} mails, ${revocations.length} revocations, ` +
    `${signOuts} sign-outs and ${decisions} decisions. The latest allow came ${stalestMs} ms after its revocation.`,
);
console.log(violations.size > 0 ? [...violations].join("\n") : "Every promise was kept.");
process.exitCode = violations.size > 0 ? 1 : 0;
