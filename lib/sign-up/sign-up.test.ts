import { expect, test } from "vitest";
import { users } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { holderOf, login, PASSWORD, queuedJobs, withOwner } from "@/test/portal";
import { SIGN_UPS_AN_HOUR } from "./sign-up";

function signup({ call }, body = {}, remoteAddress = "192.0.2.1") {
  const ana = { name: "Ana", email: "ana@example.com", password: PASSWORD };
  return call(undefined, "/api/signup", { ...ana, ...body }, { remoteAddress });
}

test("the short body makes a plain user, signs her in and mails a link", async () => {
  const instance = await testInstance(withOwner);
  const reply = await signup(instance, { name: "测试 Zoë", isAdmin: true, emailVerified: true, next: "/admin" });
  expect(reply).toMatchObject({ status: "ok", data: "built-in/ana", redirect: "/admin" });
  const { data } = await instance.call(holderOf(reply), "/api/get-account");
  expect(data).toMatchObject({ displayName: "测试 Zoë", isAdmin: false, emailVerified: false });
  expect(await queuedJobs(instance)).toBe(1);
  const events = (await instance.events()).filter(({ objectName }) => objectName === "ana");
  expect(events.map(({ event }) => event)).toEqual(["add-user", "new-user", "signup", "login"]);
});

test("Casdoor's body chooses the username, in the application's organization", async () => {
  const instance = await testInstance(withOwner);
  await instance.addApp(await instance.addOrg("acme"), "shop");
  const body = { organization: "acme", username: "annie", phone: "555 0100", emailCode: "" };
  expect(await signup(instance, body)).toMatchObject({ code: "portal.wrong_organization" });
  expect(await signup(instance, { ...body, application: "shop" })).toMatchObject({ data: "acme/annie" });
  const again = await signup(instance, { ...body, application: "shop", email: "other@example.com" });
  expect(again).toMatchObject({ code: "user.name_taken" });
});

test("a username that is not given is made valid and unique", async () => {
  const instance = await testInstance(withOwner);
  expect(await signup(instance, { email: "admin@other.example" })).toMatchObject({ data: "built-in/admin2" });
  const reply = await signup(instance, { email: undefined, username: "ben+shop@example.com" });
  expect(reply).toMatchObject({ data: "built-in/ben-shop" });
  expect(await login(instance, { username: "ben+shop@example.com" })).toMatchObject({ data: "built-in/ben-shop" });
});

test("other spellings of an address make no second user, even at the same moment", async () => {
  const instance = await testInstance(withOwner);
  const spellings = ["ana@example.com", "Ana@example.com", "ana@example.com "];
  const replies = await Promise.all(spellings.map((email) => signup(instance, { email })));
  expect(replies.map(({ code }) => code ?? "ok").sort()).toEqual(["ok", "user.email_taken", "user.email_taken"]);
  expect(await instance.ctx.db.$count(users)).toBe(2);
});

test.each([
  ["100 characters", "k3-Zp9 xQ!".repeat(10)],
  ["256 emoji", "🔑🚪".repeat(128)],
])("a password of %s counts to its last character", async (_, password) => {
  const instance = await testInstance(withOwner);
  await signup(instance, { password });
  expect(await login(instance, { username: "ana", password })).toMatchObject({ status: "ok" });
  const variant = [...password].slice(0, -1).join("") + "?";
  expect(await login(instance, { username: "ana", password: variant })).toMatchObject({ code: "sign_in.incorrect" });
});

test("bad input is refused by field, and stores nothing", async () => {
  const instance = await testInstance(withOwner);
  for (const [body, field, msg] of [
    [{ password: "short" }, "password", /at least 8/],
    [{ password: "ab".repeat(129) }, "password", /at most 256/],
    [{ password: "Password123" }, "password", /common|guess/],
    [{ email: "ana" }, "email", /name@example.com/],
    [{ username: "a/b" }, "username", /cannot contain/],
  ]) {
    expect(await signup(instance, body)).toMatchObject({ status: "error", field, msg: expect.stringMatching(msg) });
  }
  expect(await instance.ctx.db.$count(users)).toBe(1);
});

test.each(["allowSignUp", "allowSignIn", "allowPassword"])("sign-up is closed without %s", async (setting) => {
  const instance = await testInstance(withOwner);
  await instance.addApp(instance.builtIn, "closed", { [setting]: false });
  expect(await signup(instance, { application: "closed" })).toMatchObject({ code: "sign_up.closed" });
  expect(await instance.ctx.db.$count(users)).toBe(1);
});

test("nobody signs up before the first owner", async () => {
  expect(await signup(await testInstance())).toMatchObject({ code: "setup.pending" });
});

test("where the address must be verified, there is one mail and no session", async () => {
  const instance = await testInstance(withOwner);
  await instance.addApp(instance.builtIn, "strict", { requireVerifiedEmail: true });
  const reply = await signup(instance, { application: "strict" });
  expect(reply).toMatchObject({ status: "ok", step: "verify-email", response: { cookies: [] } });
  expect(reply.redirect).toBe("/verify-email?application=strict");
  expect(await queuedJobs(instance)).toBe(1);
});

test("one network gets only so many tries", async () => {
  const instance = await testInstance(withOwner);
  await Promise.all(Array.from({ length: SIGN_UPS_AN_HOUR }, () => signup(instance, { password: "password123" })));
  expect(await signup(instance)).toMatchObject({ http: 429 });
  expect(await signup(instance, {}, "192.0.2.2")).toMatchObject({ status: "ok" });
});
