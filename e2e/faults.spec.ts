import { expect, test } from "@playwright/test";
import { crashDatabase, cutNotifications, killNode, stopMailServer } from "../test/faults/faults";
import { runFaults } from "../test/faults/run";

test("two nodes under load keep their promises through a kill, a database crash, and lost notifications and mail", async () => {
  // Room for the run's own deadlines, whose reports say more than a timeout does.
  test.setTimeout(240_000);
  // The faults that take longest to heal come first.
  const faults = [killNode, crashDatabase, stopMailServer, cutNotifications];
  const ledger = await runFaults({ seed: 11, faults, lastingMs: [1000, 2000], report: console.log });
  expect([...ledger.violations]).toEqual([]);
});
