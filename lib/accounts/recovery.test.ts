import { describe, expect, test } from "vitest";
import { previewLink } from "@/lib/links/preview-link";
import { GUESSES } from "@/lib/sign-in/password-sign-in";
import { findPortal } from "@/lib/sign-in/portal";
import { testInstance } from "@/test/instance";
import { drained, mailingInstance, queuedJobs } from "@/test/jobs";
import { LINK_LIMITS, requestLink } from "./request-link";
import { resetPassword, verifyEmail } from "./use-links";

const [OLD, NEW] = ["her first password", "her second password"];

async function withAna() {
  const instance = await mailingInstance();
  const ana = await instance.addUser(instance.builtIn, "ana", { password: OLD });
  const forgot = (body, options) => instance.call(null, "/api/forgot", body, options);
  return {
    ...instance,
    ana,
    forgot,
    signIn: (password) => instance.call(null, "/api/login", { email: ana.email, password }),
    resetToken: () => forgot({ email: ana.email }).then(() => instance.nextToken(ana.email)),
  };
}

describe("asking for a reset", () => {
  test.each([
    { email: "Ana@example.com" },
    { email: "ana@example.com " },
    { organization: "built-in", application: "app-built-in", username: "ANA" },
  ])("%o finds the account", async (body) => {
    const { ana, forgot, mailbox } = await withAna();
    expect(await forgot(body)).toMatchObject({ status: "ok", ok: true });
    expect((await mailbox.next(ana.email)).subject).toBe("Reset your password");
  });

  test("the reply is the same for any address, and only an active account gets mail", async () => {
    const { ctx, builtIn, addUser, forgot, mailbox } = await withAna();
    await addUser(builtIn, "off", { disabled: true });
    const addresses = ["ana@example.com", "nobody@example.com", "off@example.com"];
    const replies = await Promise.all(addresses.map((email) => forgot({ email })));
    expect(new Set(replies.map(({ http, response }) => http + response.body)).size).toBe(1);
    await drained(ctx);
    expect(addresses.map((address) => mailbox.all(address).length)).toEqual([1, 0, 0]);
  });

  test("the request queues the same job whether or not the account exists", async () => {
    const { ctx, builtIn, addUser, call } = await testInstance();
    await addUser(builtIn, "ana");
    for (const email of ["ana@example.com", "bob@example.com"]) await call(null, "/api/forgot", { email });
    const [known, unknown] = await queuedJobs(ctx);
    expect({ ...known.payload, typed: "bob@example.com" }).toEqual(unknown.payload);
  });

  test("a body that names nobody is refused", async () => {
    const { call } = await testInstance();
    expect(await call(null, "/api/forgot", {})).toMatchObject({ http: 400, field: "email" });
  });

  test("the link is for the application's organization, and keeps a safe return address", async () => {
    const { ctx, addOrg, addApp, addUser, forgot, mailbox, ana, signIn } = await withAna();
    const acme = await addOrg("acme");
    await Promise.all([addApp(acme, "shop"), addUser(acme, "ana")]);
    const linkFor = async (next) => {
      await forgot({ email: ana.email, application: "shop", next }, { headers: { host: "evil.test" } });
      return new URL((await mailbox.next(ana.email)).links[0]);
    };
    const link = await linkFor("/admin?tab=1");
    expect(link.origin + link.pathname).toBe(`${ctx.config.url}/reset`);
    expect(Object.fromEntries(link.searchParams)).toMatchObject({ application: "shop", next: "/admin?tab=1" });
    expect((await linkFor("//evil.test")).searchParams.has("next")).toBe(false);

    await resetPassword(ctx, null, link.searchParams.get("token"), NEW);
    expect((await signIn(OLD)).status, "her namesake in built-in is untouched").toBe("ok");
  });

  test("an account gets a few links at a time, which all work, and the reply never says so", async () => {
    const { ctx, ana, forgot, mailbox, nextToken, advance } = await withAna();
    for (let n = 0; n < LINK_LIMITS.account + 2; n++) {
      expect(await forgot({ email: n % 2 ? "ana" : ana.email }, { remoteAddress: `192.0.2.${n}` })).toMatchObject({
        ok: true,
      });
    }
    await drained(ctx);
    expect(mailbox.all(ana.email)).toHaveLength(LINK_LIMITS.account);
    expect(await previewLink(ctx, "reset", await nextToken(ana.email))).toEqual({ email: ana.email });
    advance(15 * 60_000);
    await forgot({ email: ana.email });
    await drained(ctx);
    expect(mailbox.all(ana.email)).toHaveLength(LINK_LIMITS.account + 1);
  });

  test("one client cannot fill the queue, or spoil it for another", async () => {
    const { ctx, call } = await testInstance();
    for (let n = 0; n < LINK_LIMITS.network + 3; n++) {
      expect((await call(null, "/api/forgot", { email: `${n}@example.com` })).ok).toBe(true);
    }
    await call(null, "/api/forgot", { email: "ana@example.com" }, { remoteAddress: "192.0.2.1" });
    expect(await queuedJobs(ctx)).toHaveLength(LINK_LIMITS.network + 1);
  });
});

describe("resetting", () => {
  test("ends sessions and other links, proves the address, and lifts the sign-in throttle", async () => {
    const { ctx, ana, call, signIn, resetToken, events, logged } = await withAna();
    for (let n = 0; n < GUESSES.accountFromNetwork; n++) await signIn("a wrong guess");
    expect((await signIn(OLD)).code).toBe("throttle.exceeded");
    const [token, other] = [await resetToken(), await resetToken()];

    await resetPassword(ctx, "192.0.2.1", token, NEW);
    expect((await events()).at(-1)).toMatchObject({
      event: "set-password",
      actorName: "built-in/ana",
      ip: "192.0.2.1",
      after: { passwordHash: "***", emailVerified: true },
    });
    expect((await call(ana, "/api/get-account")).http).toBe(401);
    await expect(resetPassword(ctx, null, other, "a third password")).rejects.toMatchObject({ code: "link.invalid" });
    expect([(await signIn(OLD)).status, (await signIn(NEW)).status]).toEqual(["error", "ok"]);
    expect(JSON.stringify([await events(), logged])).not.toContain(token);
  });

  test("with one link in two browsers, the second is told it is used and the first password stands", async () => {
    const { ctx, signIn, resetToken } = await withAna();
    const token = await resetToken();
    const passwords = [NEW, "a third password"];
    const outcomes = await Promise.allSettled(passwords.map((password) => resetPassword(ctx, null, token, password)));
    expect(outcomes.flatMap(({ reason }) => reason?.code ?? [])).toEqual(["link.used"]);
    for (const [n, password] of passwords.entries()) {
      expect((await signIn(password)).status === "ok").toBe(outcomes[n].status === "fulfilled");
    }
  });

  test("a refused password leaves the link unspent", async () => {
    const { ctx, signIn, resetToken } = await withAna();
    const token = await resetToken();
    const longest = "pass".repeat(64);
    await expect(resetPassword(ctx, null, token, "password123")).rejects.toMatchObject({ code: "password.common" });
    await expect(resetPassword(ctx, null, token, `${longest}!`)).rejects.toThrow("at most 256 characters");
    await resetPassword(ctx, null, token, longest);
    expect((await signIn(longest)).status).toBe("ok");
  });
});

test("a verification link confirms the address once, and none is sent after that", async () => {
  const { ctx, ana, call, mailbox, nextToken } = await withAna();
  const visit = { portal: await findPortal(ctx, {}), ip: null };
  await requestLink(ctx, visit, "verify-email", ana.email);
  const token = await nextToken(ana.email);
  await expect(resetPassword(ctx, null, token, NEW)).rejects.toMatchObject({ code: "link.invalid" });

  await verifyEmail(ctx, null, token);
  expect((await call(ana, "/api/get-account")).data.emailVerified).toBe(true);
  await expect(verifyEmail(ctx, null, token)).rejects.toMatchObject({ code: "link.used" });
  await requestLink(ctx, visit, "verify-email", ana.email);
  await drained(ctx);
  expect(mailbox.all(ana.email)).toHaveLength(1);
});
