import { expect, test } from "vitest";
import { createHasher } from "./hasher";

test("hashes with argon2id, and a missing hash matches nothing", async () => {
  const hasher = await createHasher();
  const stored = await hasher.hash("a password");
  expect(stored).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await hasher.verify(stored, "a password")).toBe(true);
  expect(await hasher.verify(stored, "a passworD")).toBe(false);
  expect(await hasher.verify(null, "")).toBe(false);
});

test("sheds what its queue cannot hold, and recovers, also from a failure", async () => {
  const hasher = await createHasher({ threads: 1, maxWaiting: 2 });
  const flood = async () => {
    const results = await Promise.allSettled([1, 2, 3, 4].map(() => hasher.hash("a password")));
    return results.map((result) => result.reason?.code ?? "hashed");
  };
  expect(await flood()).toEqual(["hashed", "hashed", "hashed", "server.busy"]);
  await expect(hasher.verify("not a hash", "a password")).rejects.toThrow();
  expect(await flood()).toEqual(["hashed", "hashed", "hashed", "server.busy"]);
});
