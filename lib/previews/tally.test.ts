import { expect, test } from "vitest";
import { Tally } from "./tally";

/** Finds a gain in each of so many requests. */
async function gains(count, options) {
  const tally = new Tally(options);
  const [no, yes] = [() => false, () => true];
  await tally.run(["acme/ana"], function* (user) {
    for (let n = 0; n < count; n++) yield tally.compare({ user, resource: `doc${n}`, action: "read" }, no, yes);
  });
  return tally.result();
}

test("a comparison that runs out of time stops, and is not called complete", async () => {
  expect(await gains(Infinity, { timeLimitMs: 0 })).toMatchObject({ complete: false });
  expect(await gains(3, {})).toMatchObject({ complete: true, counts: { gained: 3 } });
});

test("too many requests are left to a job, however few users they are about", async () => {
  await expect(gains(Infinity, { onlySmall: true })).rejects.toMatchObject({ code: "preview.large" });
});
