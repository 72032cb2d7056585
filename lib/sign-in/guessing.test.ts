import { expect, test, vi } from "vitest";
import { users } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { login, PASSWORD } from "@/test/portal";
import { GUESSES } from "./password-sign-in";

async function withAna() {
  const instance = await testInstance();
  await instance.addUser(instance.builtIn, "ana", { password: PASSWORD });
  return instance;
}

const times = (count, run) => Promise.all(Array.from({ length: count }, (_, index) => run(index)));
const guess = (node, username, from) => login(node, { username, password: "a wrong guess" }, from);
const answered = (replies) => replies.filter(({ code }) => code === "sign_in.incorrect").length;

test.each(["ana", "nobody"])("parallel guesses at %s on two nodes get no more answers than the limit", async (name) => {
  const instance = await withAna();
  const nodes = [instance, await instance.addNode()];
  const replies = await times(25, (n) => guess(nodes[n % 2], n % 3 ? name : name.toUpperCase(), "192.0.2.1"));
  expect(answered(replies)).toBe(GUESSES.accountFromNetwork);

  const verify = vi.spyOn(instance.ctx.hasher, "verify");
  const refused = await login(instance, { username: name });
  expect(refused).toMatchObject({ http: 429, msg: "Too many attempts. Try again in 15 minutes." });
  expect(Number(refused.response.headers["retry-after"])).toBeGreaterThan(800);
  expect(verify).not.toHaveBeenCalled();
});

test("a stranger's burst locks out only the stranger, and only for a while", async () => {
  const instance = await withAna();
  await times(GUESSES.account + 10, () => guess(instance, "ana", "2001:db8:0:1::1"));
  expect(await login(instance, { username: "ana" }, "2001:db8:0:1::2")).toMatchObject({ http: 429 });
  expect(await login(instance, { username: "ana" }, "2001:db8:0:2::1")).toMatchObject({ status: "ok" });
  instance.advance(15 * 60_000);
  expect(await login(instance, { username: "ana" }, "2001:db8:0:1::2")).toMatchObject({ status: "ok" });
});

test("guesses from many networks lock the account, but not where she has been, nor past a new password", async () => {
  const instance = await withAna();
  await login(instance, { username: "ana" }, "192.0.2.1");
  const replies = await times(GUESSES.account + 5, (n) => guess(instance, "ana", `198.51.100.${n}`));
  expect(answered(replies)).toBe(GUESSES.account);
  expect(await login(instance, { username: "ana" }, "192.0.2.2")).toMatchObject({ http: 429 });
  expect(await login(instance, { username: "ana" }, "192.0.2.1")).toMatchObject({ status: "ok" });

  const password = "a password set by reset";
  await instance.ctx.db.update(users).set({ passwordHash: await instance.ctx.hasher.hash(password) });
  expect(await login(instance, { username: "ana", password }, "192.0.2.2")).toMatchObject({ status: "ok" });
});

test("one network cannot try a password on everybody", async () => {
  const instance = await withAna();
  const replies = await times(GUESSES.network + 3, (n) => guess(instance, `user${n}`, "192.0.2.1"));
  expect(answered(replies)).toBe(GUESSES.network);
  expect(await login(instance, { username: "ana" }, "192.0.2.2")).toMatchObject({ status: "ok" });
});

test("right passwords never count, however many overlap", async () => {
  const instance = await withAna();
  const replies = await times(2 * GUESSES.accountFromNetwork, () => login(instance, { username: "ana" }));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set(["ok"]));
});
