import { expect, test } from "vitest";
import { mailingInstance } from "@/test/jobs";
import { changePassword, OLD_PASSWORD_GUESSES, sendOwnLink, updateOwnProfile } from "./own-account";
import { passwordChange } from "./schemas";

const LONG = "Tr0ub4dor&".repeat(10);
const NEW = "her second password";

async function withAna() {
  const instance = await mailingInstance();
  const ana = await instance.addUser(instance.builtIn, "ana", { password: LONG });
  const change = (oldPassword, newPassword = NEW) =>
    changePassword(instance.ctx, ana.actor, passwordChange.parse({ oldPassword, newPassword }));
  const signIn = (password) => instance.call(null, "/api/login", { email: ana.email, password });
  return { ...instance, ana, change, signIn };
}

test("a password change keeps this session and ends the others", async () => {
  const { ana, call, change, signIn } = await withAna();
  const elsewhere = { headers: { cookie: (await signIn(LONG)).response.headers["set-cookie"].split(";")[0] } };
  expect((await call(elsewhere, "/api/get-account")).http).toBe(200);
  await change(LONG);
  expect((await call(ana, "/api/get-account")).http).toBe(200);
  expect((await call(elsewhere, "/api/get-account")).http).toBe(401);
  expect([(await signIn(LONG)).status, (await signIn(NEW)).status]).toEqual(["error", "ok"]);
});

test("the last of an old password's 100 characters counts, and the new one follows the rules", async () => {
  const { change } = await withAna();
  const wrong = { code: "account.wrong_password", field: "oldPassword" };
  await expect(change(`${LONG.slice(0, -1)}!`)).rejects.toMatchObject(wrong);
  await expect(change(LONG, "password123")).rejects.toMatchObject({ code: "password.common", field: "newPassword" });
  expect(() => change(LONG, "ab".repeat(129))).toThrow("at most 256 characters");
});

test("guesses at the old password are throttled, for a while", async () => {
  const { change, advance } = await withAna();
  for (let n = 0; n < OLD_PASSWORD_GUESSES; n++) await expect(change("a wrong guess")).rejects.toThrow("incorrect");
  await expect(change(LONG)).rejects.toMatchObject({ code: "throttle.exceeded" });
  advance(15 * 60_000);
  await change(LONG);
});

test("a profile is saved and audited once, and a stale form is refused", async () => {
  const { ctx, ana, call, events } = await withAna();
  const profile = { displayName: "测试 Zoë", phone: "" };
  expect(await updateOwnProfile(ctx, ana.actor, { ...profile, version: 1 })).toBe(true);
  expect(await updateOwnProfile(ctx, ana.actor, { ...profile, version: 2 })).toBe(false);
  await expect(updateOwnProfile(ctx, ana.actor, { ...profile, version: 1 })).rejects.toThrow("Reload the page");
  expect((await call(ana, "/api/get-account")).data.displayName).toBe("测试 Zoë");
  const updates = (await events()).filter(({ event }) => event === "update-user");
  expect(updates.map(({ after }) => after)).toEqual([{ displayName: "测试 Zoë" }]);
});

test("a link asked for on the account page leads back to it, through the person's own organization", async () => {
  const { ctx, addOrg, addApp, addUser, mailbox } = await mailingInstance();
  const acme = await addOrg("acme");
  await addApp(acme, "shop");
  const bob = await addUser(acme, "bob");
  await sendOwnLink(ctx, bob.actor, "verify-email");
  expect((await mailbox.next(bob.email)).links[0]).toMatch(
    /\/verify-email\?token=.+&application=shop&next=%2Faccount$/,
  );

  const { actor } = await addUser(acme, "no-address", { email: null });
  await expect(sendOwnLink(ctx, actor, "reset")).rejects.toMatchObject({ code: "account.no_email" });
});
