import { describe, expect, test } from "vitest";
import { authenticators, authenticatorSetups, recoveryCodes } from "@/db/schema";
import { findSession } from "@/lib/sessions/find-session";
import { RECENT_SIGN_IN_MS } from "@/lib/sign-in/again";
import { addAuthenticator, codeOf } from "@/test/factors";
import { testInstance } from "@/test/instance";
import { mailingInstance } from "@/test/jobs";
import { CODE_GUESSES, useAuthenticatorCode } from "./authenticator";
import { beginAuthenticator, confirmAuthenticator, enableAuthenticator, proveAuthenticator, SETUP_MS } from "./enrol";
import { factorsOf } from "./factors-of";
import * as own from "./own-factors";
import { issueRecoveryCodes, RECOVERY_CODES, RECOVERY_GUESSES, useRecoveryCode } from "./recovery-codes";
import { stepOf } from "./totp";

const outcome = (promise) =>
  promise.then(
    () => "ok",
    ({ code }) => code,
  );
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));

async function withAna(open = testInstance) {
  const instance = await open();
  const { ctx, addUser, builtIn } = instance;
  const ana = await addUser(builtIn, "ana");
  return {
    ...instance,
    ana,
    person: await findSession(ctx, ana.headers.cookie.split("=")[1], null),
    factors: () => factorsOf(ctx.db, ana.id),
    enter: (code, node = ctx) => outcome(useAuthenticatorCode(node, ana, code)),
    recover: (code, node = ctx) => outcome(useRecoveryCode(node, ana.actor, ana, code)),
    confirm: (code) => outcome(confirmAuthenticator(ctx, ana.actor, ana, code)),
  };
}

describe("reading a code", () => {
  // RFC 6238, appendix B: at 1111111109 s, which is step 37037036, the code ends in 081804.
  const read = (code, steps = 0) =>
    stepOf("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", code, new Date((1111111109 + steps * 30) * 1000));

  test("a clock may be one step out, and no more", () => {
    const step = 37037036;
    expect([-2, -1, 0, 1, 2].map((drift) => read("081804", drift))).toEqual([undefined, step, step, step, undefined]);
  });

  test.each(["081 804", " 081804\n", "081\u00a0804", "０８１８０４"])("%j is read", (code) => {
    expect(read(code)).toBe(37037036);
  });

  test.each(["", "81804", "0818040", "08180é", "081805"])("%j is not", (code) => {
    expect(read(code)).toBeUndefined();
  });
});

describe("setting up an app", () => {
  test("counts only once a code has proven it, and that code is spent", async () => {
    const { ctx, ana, factors, confirm, enter } = await withAna();
    const { secret, url } = await beginAuthenticator(ctx, ana);
    expect(new URL(url).searchParams.get("secret")).toBe(secret);
    const first = codeOf(ctx, secret);
    expect(await enter(first)).toBe("factor.no_authenticator");
    expect(await confirm("wrong")).toBe("factor.wrong_code");
    expect(await outcome(enableAuthenticator(ctx, ana.actor, ana))).toBe("factor.no_setup");
    expect(await factors()).toEqual({ authenticator: false, passkeys: 0, recoveryCodesLeft: 0 });

    expect(await confirm(first)).toBe("ok");
    expect(await factors()).toEqual({ authenticator: true, passkeys: 0, recoveryCodesLeft: RECOVERY_CODES });
    expect(await enter(first)).toBe("factor.used_code");
    expect(await enter(codeOf(ctx, secret, 1))).toBe("ok");
    expect(await outcome(beginAuthenticator(ctx, ana))).toBe("factor.enrolled");
  });

  test("starting again drops the earlier key and its proof, and a setup expires", async () => {
    const { ctx, ana, confirm, advance } = await withAna();
    const earlier = await beginAuthenticator(ctx, ana);
    await proveAuthenticator(ctx, ana, codeOf(ctx, earlier.secret));
    const { secret } = await beginAuthenticator(ctx, ana);
    expect(await outcome(enableAuthenticator(ctx, ana.actor, ana))).toBe("factor.no_setup");
    expect(await confirm(codeOf(ctx, earlier.secret))).toBe("factor.wrong_code");
    advance(SETUP_MS);
    expect(await confirm(codeOf(ctx, secret))).toBe("factor.no_setup");
  });

  test("no key or recovery code is stored or logged readably", async () => {
    const { ctx, ana, confirm, events, logged } = await withAna();
    const { secret, recoveryCodes: codes } = await beginAuthenticator(ctx, ana);
    const rows = (table) => ctx.db.select().from(table);
    const setups = await rows(authenticatorSetups);
    expect(await confirm(codeOf(ctx, secret))).toBe("ok");
    const kept = JSON.stringify([
      setups,
      await rows(authenticators),
      await rows(recoveryCodes),
      await events(),
      logged,
    ]);
    for (const text of [secret, codes[0], codes[0].replaceAll("-", "")]) expect(kept).not.toContain(text);
  });
});

describe("a code from the app", () => {
  test("sent to two nodes at once lets exactly one through, and ends earlier codes", async () => {
    const { ctx, ana, addNode, enter } = await withAna();
    const { code } = await addAuthenticator(ctx, ana);
    const [nodes, earlier, later] = [[ctx, (await addNode()).ctx], code(), code(1)];
    const outcomes = await times(8, (index) => enter(later, nodes[index % 2]));
    expect(outcomes.toSorted()).toEqual([...Array(7).fill("factor.used_code"), "ok"]);
    expect(await enter(earlier)).toBe("factor.used_code");
  });

  test("a burst of guesses shuts out even the right one for five minutes, but not a recovery code", async () => {
    const { ctx, ana, enter, recover, advance } = await withAna();
    const { code, recoveryCodes: codes } = await addAuthenticator(ctx, ana);
    const outcomes = await times(CODE_GUESSES.inADay + 1, () => enter("wrong"));
    expect(outcomes.filter((each) => each === "factor.wrong_code")).toHaveLength(CODE_GUESSES.inFiveMinutes);
    expect(await enter(code())).toBe("throttle.exceeded");
    expect(await recover(codes[0])).toBe("ok");
    advance(5 * 60_000);
    expect(await enter(code())).toBe("ok");
  });

  test("a new app is not shut out for guesses at the old one", async () => {
    const { ctx, ana, person, enter } = await withAna();
    await addAuthenticator(ctx, ana);
    await times(CODE_GUESSES.inFiveMinutes, () => enter("wrong"));
    await own.removeOwnAuthenticator(ctx, person);
    expect(await enter((await addAuthenticator(ctx, ana)).code())).toBe("ok");
  });

  test("patient guessing runs out for the day, whatever the password", async () => {
    const { ctx, ana, enter, advance } = await withAna();
    const { code } = await addAuthenticator(ctx, ana);
    for (let guess = 0; guess < CODE_GUESSES.inADay; guess++) {
      expect(await enter("wrong")).toBe("factor.wrong_code");
      advance(5 * 60_000);
    }
    expect(await outcome(useAuthenticatorCode(ctx, { ...ana, passwordHash: "new" }, code()))).toBe("throttle.exceeded");
    advance(24 * 3600_000);
    expect(await enter(code())).toBe("ok");
  });
});

describe("a recovery code", () => {
  test("sent to two nodes at once lets exactly one through", async () => {
    const { ctx, ana, addNode, recover, factors, events } = await withAna();
    const { recoveryCodes: codes } = await addAuthenticator(ctx, ana);
    const nodes = [ctx, (await addNode()).ctx];
    const outcomes = await times(8, (index) => recover(codes[0], nodes[index % 2]));
    expect(outcomes.toSorted()).toEqual([...Array(7).fill("factor.wrong_recovery_code"), "ok"]);
    expect((await factors()).recoveryCodesLeft).toBe(RECOVERY_CODES - 1);
    expect((await events()).filter(({ event }) => event === "use-recovery-code")).toHaveLength(1);
  });

  test("works however it is typed, and only for its owner", async () => {
    const { ctx, ana, addUser, builtIn, recover } = await withAna();
    const mine = await addAuthenticator(ctx, ana);
    const bobs = await addAuthenticator(ctx, await addUser(builtIn, "bob"));
    expect(await recover(bobs.recoveryCodes[0])).toBe("factor.wrong_recovery_code");
    expect(await recover(mine.recoveryCodes[0].toUpperCase().replaceAll("-", " "))).toBe("ok");
  });

  test("is not lost when the throttle refuses it", async () => {
    const { ctx, ana, recover, advance } = await withAna();
    const { recoveryCodes: codes } = await addAuthenticator(ctx, ana);
    await times(RECOVERY_GUESSES, () => recover("wrong"));
    expect(await recover(codes[0])).toBe("throttle.exceeded");
    advance(15 * 60_000);
    expect(await recover(codes[0])).toBe("ok");
  });

  test("of sets made at once, one survives", async () => {
    const { ctx, ana, recover } = await withAna();
    const sets = await times(4, () => issueRecoveryCodes(ctx, ana.actor, ana));
    const outcomes = await times(4, (index) => recover(sets[index][0]));
    expect(outcomes.filter((each) => each === "ok")).toHaveLength(1);
  });
});

describe("on one's own account", () => {
  test("each change is mailed, and the recovery codes go with the last factor", async () => {
    const { ctx, ana, person, recover, factors, mailbox } = await withAna(mailingInstance);
    const subject = async () => (await mailbox.next(ana.email)).subject;
    expect(await outcome(own.replaceOwnRecoveryCodes(ctx, person))).toBe("factor.none");
    const key = await own.beginOwnAuthenticator(ctx, person);
    expect(Object.keys(key)).toEqual(["secret", "url"]);
    const earlier = await own.confirmOwnAuthenticator(ctx, person, codeOf(ctx, key.secret));
    expect(await subject()).toContain("authenticator app was added");

    const codes = await own.replaceOwnRecoveryCodes(ctx, person);
    expect(await subject()).toContain("recovery codes were replaced");
    expect(await recover(earlier[0])).toBe("factor.wrong_recovery_code");
    expect(await recover(codes[0])).toBe("ok");
    expect((await mailbox.next(ana.email)).text).toContain("You have 9 left.");

    await own.removeOwnAuthenticator(ctx, person);
    expect(await subject()).toContain("authenticator app was removed");
    expect(await factors()).toEqual({ authenticator: false, passkeys: 0, recoveryCodesLeft: 0 });
  });

  test("every change needs a recent sign-in", async () => {
    const { ctx, person, advance } = await withAna();
    advance(RECENT_SIGN_IN_MS + 1000);
    for (const operation of Object.values(own)) {
      expect(await outcome(operation(ctx, person, "123456"))).toBe("account.stale_sign_in");
    }
  });
});
