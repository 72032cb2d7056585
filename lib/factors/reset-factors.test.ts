import { expect, test } from "vitest";
import { authenticators, passkeys, pendingSignIns } from "@/db/schema";
import { RECENT_SIGN_IN_MS } from "@/lib/sign-in/again";
import { mailingInstance } from "@/test/jobs";
import { CODE_GUESSES, useAuthenticatorCode } from "./authenticator";
import { factorsOf } from "./factors-of";
import { storeRecoveryCodes } from "./recovery-codes";
import { resetFactors } from "./reset-factors";
import { newSecret } from "./totp";

async function world() {
  const instance = await mailingInstance();
  const { ctx, builtIn, addUser } = instance;
  const addAuthenticator = async ({ id }) =>
    ctx.db
      .insert(authenticators)
      .values({ userId: id, sealedSecret: await ctx.vault.seal(newSecret()), createdAt: ctx.now() });
  async function enrolled(name, roles = []) {
    const user = await addUser(builtIn, name, { roles });
    await addAuthenticator(user);
    await ctx.db.insert(passkeys).values({ userId: user.id, name: "Phone", credentialId: name, publicKey: "key" });
    await storeRecoveryCodes(ctx.db, user.id, ["one", "two"]);
    return user;
  }
  return {
    ...instance,
    addAuthenticator,
    enrolled,
    manager: await enrolled("max", ["user-manager"]),
    ana: await enrolled("ana"),
  };
}

test("a reset removes every factor, signs the person out, tells them and is audited", async () => {
  const { ctx, builtIn, addApp, manager, ana, call, mailbox, events } = await world();
  const waiting = { tokenHash: "t", accountHash: "a", userId: ana.id, expiresAt: new Date(Date.now() + 60_000) };
  await ctx.db.insert(pendingSignIns).values({ ...waiting, applicationId: (await addApp(builtIn, "wiki")).id });

  expect(await resetFactors(ctx, manager.actor, ana.id)).toBe(true);
  expect(await factorsOf(ctx.db, ana.id)).toMatchObject({ authenticator: false, passkeys: 0, recoveryCodesLeft: 0 });
  expect(await factorsOf(ctx.db, manager.id)).toMatchObject({ authenticator: true, passkeys: 1, recoveryCodesLeft: 2 });
  expect(await ctx.db.$count(pendingSignIns)).toBe(0);
  expect((await call(ana, "/api/get-account")).status).toBe("error");
  expect((await mailbox.next(ana.email)).subject).toBe("Your two-step sign-in was reset");

  expect(await resetFactors(ctx, manager.actor, ana.id)).toBe(false);
  expect((await events()).filter(({ event }) => event === "reset-factors")).toMatchObject([
    { actorId: manager.id, objectId: ana.id, before: { authenticator: true, passkeys: 1 } },
  ]);
});

test("wrong codes for the old app do not lock the next one", async () => {
  const { ctx, manager, ana, addAuthenticator } = await world();
  const guess = () => useAuthenticatorCode(ctx, ana, "wrong").catch(({ code }) => code);
  for (let n = 0; n < CODE_GUESSES.inFiveMinutes; n++) await guess();
  expect(await guess()).toBe("throttle.exceeded");
  await resetFactors(ctx, manager.actor, ana.id);
  await addAuthenticator(ana);
  expect(await guess()).toBe("factor.wrong_code");
});

test("nobody resets someone with more rights, or themselves, or after an old sign-in", async () => {
  const { ctx, manager, ana, enrolled, advance } = await world();
  const [admin, owner, auditor] = [
    await enrolled("ada", ["admin"]),
    await enrolled("olga", ["owner"]),
    await enrolled("aud", ["auditor"]),
  ];
  async function refused(by, whose, code) {
    await expect(resetFactors(ctx, by.actor, whose.id)).rejects.toMatchObject({ code });
    expect((await factorsOf(ctx.db, whose.id)).authenticator).toBe(true);
  }
  await refused(manager, admin, "access.outranked");
  await refused(admin, owner, "access.outranked");
  await refused(auditor, ana, "access.denied");
  await refused(owner, owner, "factor.own_reset");
  advance(RECENT_SIGN_IN_MS + 1);
  await refused(owner, ana, "account.stale_sign_in");
});
