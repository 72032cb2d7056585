import { describe, expect, test } from "vitest";
import { CODE_GUESSES, CODE_MINUTES } from "@/lib/verification-codes/codes";
import { CODES_AN_HOUR } from "@/lib/verification-codes/request-code";
import { updateUser } from "@/lib/users/write-users";
import { system } from "@/lib/access/actor";
import { drained, mailingInstance } from "@/test/jobs";
import { holderOf, login, PASSWORD } from "@/test/portal";

const NEW = "another-otter-77-harbour";

async function setUp() {
  const instance = await mailingInstance();
  const org = await instance.addOrg("acme");
  const shop = await instance.addApp(org, "shop", { apiAccess: "manage", requireVerifiedEmail: true });
  const ana = await instance.addUser(org, "ana", { password: PASSWORD, emailVerified: true });

  async function multipart(who, url, fields) {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.set(name, value);
    const encoded = new Response(form);
    const headers = { "content-type": encoded.headers.get("content-type") };
    return instance.call(who, url, await encoded.text(), { headers });
  }
  const send = (dest, fields = {}) =>
    multipart(null, "/api/send-verification-code", {
      ...{ applicationId: "admin/shop", type: "email", captchaType: "none", method: "forget", dest },
      ...fields,
    });
  const mailed = async (address) => /\b\d{6}\b/.exec((await instance.mailbox.next(address)).text)[0];
  return {
    ...instance,
    ...{ org, shop, ana, send, mailed },
    codeFor: (address, fields) => send(address, fields).then(() => mailed(address)),
    verify: (username, code, name) =>
      instance.call(null, "/api/verify-code", { organization: "acme", username, code, name }),
    setPassword: (who, fields) =>
      multipart(who, "/api/set-password", { userOwner: "acme", userName: "ana", newPassword: NEW, ...fields }),
    signIn: async (password) => (await login(instance, { application: "shop", username: "ana", password })).status,
  };
}

describe("a forgotten password", () => {
  test.each(["ana", "Ana@example.com"])("is reset by the four calls, starting from %s", async (typed) => {
    const { call, ana, send, mailed, verify, setPassword, signIn } = await setUp();
    const { data } = await call(null, `/api/get-email-and-phone?organization=acme&username=${typed}`);
    await send(data.email, { checkUser: data.name });
    const code = await mailed(ana.email);
    const holder = holderOf(await verify(data.email, code, data.name));
    expect((await call(holder, "/api/get-account")).http).toBe(401);

    const fields = { userName: data.name, code };
    expect((await setPassword(holder, { ...fields, newPassword: "password" })).code).toBe("password.common");
    expect((await setPassword(holder, fields)).status).toBe("ok");
    expect([await signIn(PASSWORD), await signIn(NEW)]).toEqual(["error", "ok"]);
    expect((await call(ana, "/api/get-account")).http).toBe(401);
    expect((await setPassword(holder, fields)).code).toBe("code.unverified");
  });

  test("no reply shows who has an account", async () => {
    const { ctx, call, send, verify, setPassword, mailbox } = await setUp();
    async function replies(name) {
      const all = [
        await call(null, `/api/get-email-and-phone?organization=acme&username=${name}`),
        await send(`${name}@example.com`),
        await send(`${name}@example.com`),
        await verify(`${name}@example.com`, "wrong"),
        await setPassword(null, { userName: name, code: "123456" }),
        await setPassword(null, { userName: name, oldPassword: "wrong" }),
      ];
      return all.map(({ http, response }) => [http, response.body.replaceAll(`"${name}"`, "")]);
    }
    const known = await replies("ana");
    expect(known.map(([http]) => http)).toEqual([200, 200, 429, 200, 200, 401]);
    expect(await replies("bob")).toEqual(known);
    await drained(ctx);
    expect([mailbox.all("ana@example.com").length, mailbox.all("bob@example.com").length]).toEqual([1, 0]);
  });

  test("a code works once, however many try at the same time, and only for its account", async () => {
    const { org, addUser, ana, codeFor, verify, setPassword } = await setUp();
    const ben = await addUser(org, "ben");
    const code = await codeFor(ana.email);
    expect((await verify(ben.email, code)).code).toBe("code.incorrect");
    const replies = await Promise.all(Array.from({ length: 8 }, () => verify(ana.email, code)));
    const winners = replies.filter(({ status }) => status === "ok");
    expect(winners).toHaveLength(1);

    const holder = holderOf(winners[0]);
    expect((await setPassword(null, { code })).code).toBe("code.unverified");
    expect((await setPassword(holder, { code: "other" })).code).toBe("code.unverified");
    expect((await setPassword(holder, { code, userName: "ben" })).code).toBe("code.unverified");
  });

  test("a code ends with time, and with the address it went to", async () => {
    const { ctx, ana, codeFor, verify, advance, send, mailed } = await setUp();
    const late = await codeFor(ana.email);
    advance(CODE_MINUTES * 60_000);
    expect((await verify(ana.email, late)).code).toBe("code.incorrect");

    await send("ana");
    const code = await mailed(ana.email);
    await updateUser(ctx, system, ana.id, { email: "moved@example.com" });
    expect((await verify("ana", code)).code).toBe("code.incorrect");
  });

  test("guesses sent at once are limited, and new codes bring no more", async () => {
    const { ana, codeFor, verify, advance, send } = await setUp();
    const guesses = await Promise.all(Array.from({ length: 25 }, (_, n) => verify(ana.email, `${n}`)));
    expect(guesses.filter(({ code }) => code === "code.incorrect")).toHaveLength(CODE_GUESSES.subjectADay);
    for (let sent = 0; sent < CODES_AN_HOUR.subject; sent++) {
      expect((await verify(ana.email, await codeFor(ana.email))).http).toBe(429);
      advance(61_000);
    }
    expect((await send(ana.email)).http).toBe(429);
  });

  test("a portal with no page for a code gets a link mailed", async () => {
    const { call, ana, mailbox } = await setUp();
    const body = { application: "shop", organization: "acme", dest: ana.email, type: "reset" };
    await call(null, "/api/send-verification-code", body);
    expect((await mailbox.next(ana.email)).links[0]).toContain("/reset?token=");
  });
});

test("sign-up's code proves the address, survives a refused attempt, and resets nothing", async () => {
  const { call, ana, codeFor, verify } = await setUp();
  const signUp = (fields) => call(null, "/api/signup", { application: "shop", password: PASSWORD, ...fields });
  const email = "new@example.com";
  const emailCode = await codeFor(email, { method: "signup" });
  for (const other of [ana.email, "nobody@example.com"]) {
    expect((await signUp({ email: other, emailCode })).code).toBe("code.incorrect");
  }
  expect((await signUp({ email, emailCode, username: "ana" })).code).toBe("user.name_taken");
  const reply = await signUp({ email, emailCode, username: "newcomer" });
  expect((await call(holderOf(reply), "/api/get-account")).data).toMatchObject({ email, emailVerified: true });
  expect((await signUp({ email, emailCode })).code).toBe("code.incorrect");
  expect((await verify(ana.email, await codeFor(ana.email, { method: "signup" }))).code).toBe("code.incorrect");
});

test("set-password without a code takes the old password, or the right to manage the account", async () => {
  const { org, ana, shop, addOrg, addApp, addUser, setPassword, signIn } = await setUp();
  const other = await addOrg("other");
  const intruders = [
    await addUser(org, "ben"),
    await addApp(org, "reader"),
    await addUser(other, "boss", { roles: ["admin"] }),
    await addApp(other, "rival", { apiAccess: "manage" }),
  ];
  for (const who of intruders) expect((await setPassword(who, { oldPassword: PASSWORD })).http).toBe(403);
  await addUser(org, "root", { roles: ["owner"] });
  expect((await setPassword(shop, { userName: "root", oldPassword: "a guess" })).code).toBe("access.outranked");
  expect((await setPassword(ana, {})).code).toBe("account.wrong_password");
  expect((await setPassword(shop, { oldPassword: "wrong" })).code).toBe("account.wrong_password");

  await setPassword(ana, { oldPassword: PASSWORD });
  expect(await signIn(NEW)).toBe("ok");
  await setPassword(shop, { oldPassword: "", newPassword: PASSWORD });
  expect(await signIn(PASSWORD)).toBe("ok");
});

test("bad input is named", async () => {
  const { call, send } = await setUp();
  expect(await send("5550100", { type: "phone" })).toMatchObject({ http: 400, field: "type" });
  expect(await send("a@example.com", { method: "reset" })).toMatchObject({ http: 400, field: "method" });
  expect(await send("a, b@example.com", { method: "signup" })).toMatchObject({ http: 400, field: "email" });
  const headers = { "content-type": "multipart/form-data; boundary=x" };
  expect((await call(null, "/api/set-password", "torn", { headers })).msg).toContain("multipart");
});
