import { expect, test } from "vitest";
import { sessions, throttles } from "@/db/schema";
import { sweepExpired } from "@/lib/sessions/sweeper";
import { testInstance } from "@/test/instance";
import { clientNetwork } from "./network";
import { throttle, throttleGuess } from "./throttle";

test.each([
  ["192.0.2.7", "192.0.2.7"],
  ["::ffff:192.0.2.7", "192.0.2.7"],
  ["2001:DB8:0:1:a:b:c:d", "2001:db8:0:1::/64"],
  ["not an address", "unknown"],
  [null, "unknown"],
])("%s is counted as %s", (ip, network) => {
  expect(clientNetwork(ip)).toBe(network);
});

const limits = [{ key: "example", max: 2, seconds: 60 }];

test("refused tries do not lengthen the wait", async () => {
  const { ctx, advance } = await testInstance();
  await throttle(ctx, limits);
  await throttle(ctx, limits);
  advance(50_000);
  await expect(throttle(ctx, limits)).rejects.toThrow("Try again in a minute.");
  advance(10_000);
  await expect(throttle(ctx, limits)).resolves.toBeUndefined();
});

test("a right guess that finishes after the limit is reached is refused like the rest", async () => {
  const { ctx } = await testInstance();
  const overtaken = throttleGuess(ctx, limits, async () => {
    await throttleGuess(ctx, limits, async () => false);
    await throttleGuess(ctx, limits, async () => false);
    return true;
  });
  await expect(overtaken).rejects.toMatchObject({ code: "throttle.exceeded" });
});

test("the sweeper removes what has expired, and nothing else", async () => {
  const { ctx, advance, addUser, builtIn } = await testInstance();
  await addUser(builtIn, "ana");
  await throttle(ctx, limits);
  const left = async () => {
    await sweepExpired(ctx);
    return [await ctx.db.$count(throttles), await ctx.db.$count(sessions)];
  };
  expect(await left()).toEqual([1, 1]);
  advance(60_000);
  expect(await left()).toEqual([0, 1]);
  advance(30 * 86_400_000);
  expect(await left()).toEqual([0, 0]);
});
