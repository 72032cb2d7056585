import { describe, expect, test } from "vitest";
import { authenticators } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { updateApplication } from "@/lib/applications/write-applications";
import { endSessions } from "@/lib/sessions/end-sessions";
import { findPortal } from "@/lib/sign-in/portal";
import { endMailedAccess } from "@/lib/users/console-roles";
import { updateUser } from "@/lib/users/write-users";
import { CODE_GUESSES, CODE_MINUTES } from "@/lib/verification-codes/codes";
import { drained, mailingInstance } from "@/test/jobs";
import { holderOf, login, PASSWORD } from "@/test/portal";
import { signInWithCode, signInWithLink } from "./sign-in";

async function setUp(fields = {}) {
  const instance = await mailingInstance();
  const { ctx, call, mailbox } = instance;
  const org = await instance.addOrg("acme");
  const shop = await instance.addApp(org, "shop", { allowMailedSignIn: true });
  const ana = await instance.addUser(org, "ana", { password: PASSWORD, emailVerified: true, ...fields });
  const visit = async (application = "shop") => ({
    portal: await findPortal(ctx, { application }),
    ip: null,
    userAgent: "",
  });
  const ask = (dest) =>
    call(null, "/api/send-verification-code", { applicationId: "admin/shop", type: "email", method: "login", dest });
  const outcome = (attempt) =>
    attempt.then(
      ({ step }) => step,
      (error) => error.code,
    );
  return {
    ...instance,
    ...{ org, shop, ana, ask },
    async mail(typed = ana.email) {
      await ask(typed);
      const { text, links } = await mailbox.next(ana.email, /sign in/);
      return { text, code: /code (\d{6})/.exec(text)[1], token: new URL(links[0]).searchParams.get("token") };
    },
    byLink: async ({ token }, application?) => outcome(signInWithLink(ctx, await visit(application), token)),
    byCode: async ({ code }, application?) =>
      outcome(signInWithCode(ctx, await visit(application), { username: ana.email, code })),
    post: (username, code) =>
      call(null, "/api/login", { application: "shop", signinMethod: "Verification code", username, code }),
  };
}

describe("through Casdoor's calls", () => {
  test.each(["Ana@example.com", "ana"])("%s signs in with the code", async (typed) => {
    const { call, mail, post } = await setUp();
    const { code } = await mail(typed);
    const reply = await post(typed, `${code.slice(0, 3)} ${code.slice(3)}`);
    expect(reply).toMatchObject({ status: "ok", data: "acme/ana" });
    expect((await call(holderOf(reply), "/api/get-account")).data.name).toBe("ana");
  });

  test("no reply shows who has an account, and only an active one gets mail", async () => {
    const { ctx, org, addUser, ask, post, mailbox } = await setUp();
    await addUser(org, "off", { disabled: true });
    const addresses = ["ana@example.com", "off@example.com", "nobody@example.com"];
    const [known, ...others] = await Promise.all(
      addresses.map(async (address) => {
        const replies = [await ask(address), await ask(address), await post(address, "wrong")];
        return replies.map(({ http, response }) => [http, response.body]);
      }),
    );
    expect(known.map(([http]) => http)).toEqual([200, 429, 200]);
    expect(others).toEqual([known, known]);
    await drained(ctx);
    expect(addresses.map((address) => mailbox.all(address).length)).toEqual([1, 0, 0]);
  });

  test("wrong codes are counted, and then the right one is refused but the link works", async () => {
    const { ana, mail, post, byLink } = await setUp();
    const sent = await mail();
    for (let guess = 0; guess < CODE_GUESSES.subjectADay; guess++) await post(ana.email, "wrong");
    expect((await post(ana.email, sent.code)).http).toBe(429);
    expect(await byLink(sent)).toBe("signed-in");
  });

  test("enableCodeSignin is the switch, and switching it off stops mail already sent", async () => {
    const { call, builtIn, addUser, ana, ask, mail, byLink, byCode } = await setUp();
    const owner = await addUser(builtIn, "root", { roles: ["owner"] });
    const sent = await mail();
    expect((await call(owner, "/api/get-application?id=admin/shop")).data.enableCodeSignin).toBe(true);
    await call(owner, "/api/update-application?id=admin/shop", { enableCodeSignin: false });
    const refusals = [(await ask(ana.email)).code, await byLink(sent), await byCode(sent)];
    expect(refusals).toEqual(Array(3).fill("sign_in.no_mail"));
  });
});

describe("one mail", () => {
  test.each([
    ["byLink", "byLink"],
    ["byCode", "byCode"],
    ["byLink", "byCode"],
    ["byCode", "byLink"],
  ])("lets one through when used at once %s and %s", async (first, second) => {
    const world = await setUp();
    const sent = await world.mail();
    const outcomes = await Promise.all([first, second, first, second].map((way) => world[way](sent)));
    expect(outcomes.filter((outcome) => !/^(link|code)\./.test(outcome))).toEqual(["signed-in"]);
  });

  test.each([
    ["it expires", ({ advance }) => advance(CODE_MINUTES * 60_000)],
    ["the address changes", ({ ctx, ana }) => updateUser(ctx, system, ana.id, { email: "new@example.com" })],
    ["the password changes", ({ ctx, ana }) => updateUser(ctx, system, ana.id, { password: `new ${PASSWORD}` })],
    ["the account is disabled", ({ ctx, ana }) => updateUser(ctx, system, ana.id, { disabled: true })],
    ["the person is signed out everywhere", ({ ctx, ana }) => endSessions(ctx.db, ana.id)],
    ["the person is given a console role", ({ ctx, ana }) => endMailedAccess(ctx.db, ana)],
  ])("stops working when %s", async (_, happen) => {
    const world = await setUp();
    const sent = await world.mail();
    await happen(world);
    expect(await world.byLink(sent)).toMatch(/^link\./);
    expect(await world.byCode(sent)).toBe("code.incorrect");
  });

  test("opens no other organization's application, and is not spent there", async () => {
    const { addOrg, addApp, addUser, mail, byLink, byCode } = await setUp();
    const other = await addOrg("other");
    await addApp(other, "blog", { allowMailedSignIn: true });
    await addUser(other, "ana");
    const sent = await mail();
    expect([await byLink(sent, "blog"), await byCode(sent, "blog")]).toEqual(["link.invalid", "code.incorrect"]);
    expect(await byLink(sent)).toBe("signed-in");
  });

  test.each(["byLink", "byCode"])("is only the first step %s for someone who has a second", async (way) => {
    const world = await setUp();
    await world.ctx.db.insert(authenticators).values({ userId: world.ana.id, sealedSecret: "", createdAt: new Date() });
    expect(await world[way](await world.mail())).toBe("second-step");
  });

  test("signs in where passwords are off", async () => {
    const { ctx, shop, mail, byCode } = await setUp();
    await updateApplication(ctx, system, shop.id, { allowPassword: false });
    expect(await byCode(await mail())).toBe("signed-in");
  });
});

test.each([
  { emailVerified: true, password: "ok", session: 200 },
  { emailVerified: false, password: "error", session: 401 },
])("earlier ways in are kept only if the address was verified: %o", async ({ emailVerified, password, session }) => {
  const world = await setUp({ emailVerified });
  const sent = await world.mail();
  expect(sent.text.includes("removes the account's password")).toBe(!emailVerified);
  const reply = await world.post(world.ana.email, sent.code);
  expect((await world.call(holderOf(reply), "/api/get-account")).data.emailVerified).toBe(true);
  expect((await login(world, { application: "shop", username: "ana" })).status).toBe(password);
  expect((await world.call(world.ana, "/api/get-account")).http).toBe(session);
});
