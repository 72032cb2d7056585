import { eq } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { consoleGrants, sessions, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { parseConfig } from "@/lib/config";
import { findSession } from "@/lib/sessions/find-session";
import { claimOwnership } from "@/lib/setup/claim-ownership";
import { prepareInstance } from "@/lib/setup/prepare-instance";
import { completeSetup } from "@/lib/setup/setup-link";
import { findPortal } from "@/lib/sign-in/portal";
import { createUser, updateUser } from "@/lib/users/write-users";
import { startCasdoorStandIn } from "@/test/casdoor-stand-in";
import { testInstance } from "@/test/instance";
import { holderOf, login, PASSWORD, withOwner } from "@/test/portal";
import { inFrontOf } from "@/test/remote-iam";
import { iamOf } from "./iam";

async function remoteInstance(env = {}) {
  const iam = await startCasdoorStandIn();
  onTestFinished(iam.close);
  const instance = await testInstance({ ...inFrontOf(iam), ...env });
  const { ctx, call } = instance;
  const ana = iam.addUser("ana", { password: PASSWORD });
  const visit = { portal: await findPortal(ctx, {}), ip: null, userAgent: "" };

  /** Goes to the IAM's page, and gives the address that it would send ana back to. */
  async function handOver(query = "") {
    const browser = await call(undefined, `/api/iam/authorize${query}`);
    const { state, code_challenge } = Object.fromEntries(new URL(browser.response.headers.location).searchParams);
    return { browser: holderOf(browser), back: `/callback?state=${state}&code=${iam.issueCode(ana, code_challenge)}` };
  }
  const landing = async (browser, address) => (await call(browser, address)).response.headers.location;
  return { ...instance, iam, ana, visit, handOver, landing, signIn: () => login(instance, { username: ana.name }) };
}

test.each([
  [{ IAM_URL: "https://iam.example.com" }, "needs IAM_CLIENT_ID and IAM_CLIENT_SECRET;"],
  [{ IAM_URL: "https://iam.example.com", IAM_CLIENT_ID: "id", IAM_CLIENT_SECRET: " " }, "needs IAM_CLIENT_SECRET;"],
  [{ IAM_ORG: "acme" }, "needs IAM_URL, IAM_CLIENT_ID, and IAM_CLIENT_SECRET;"],
  [{ IAM_URL: "iam.example.com" }, "IAM_URL must be an address"],
  [{ IAM_URL: "http://localhost:3000/", IAM_CLIENT_ID: "id", IAM_CLIENT_SECRET: "secret" }, "own address"],
])("the settings %o stop the start", (env, message) => {
  expect(() => parseConfig(env)).toThrow(message);
});

test("a person is mirrored by their id, and nothing of the IAM's reaches the browser", async () => {
  const { ctx, iam, ana, signIn, logged } = await remoteInstance({ GATEHOUSE_OUTBOUND_ALLOW: "none" });
  const replies = await Promise.all([signIn(), signIn()]);
  expect(replies).toMatchObject([{ data: "built-in/ana" }, { data: "built-in/ana" }]);
  const [{ response }] = replies;
  expect(response.cookies.map(({ name }) => name)).toEqual(["gatehouse.session"]);
  expect(response.body + logged.join()).not.toMatch(new RegExp(`eyJ|casdoor_session|${iam.clientSecret}|${PASSWORD}`));

  Object.assign(ana, { name: "ruiz", email: "ruiz@example.com", displayName: "Ana Ruiz" });
  await signIn();
  expect(await ctx.db.select().from(users)).toMatchObject([
    { id: ana.id, name: "ana", email: "ruiz@example.com", displayName: "Ana Ruiz", passwordHash: null },
  ]);
  await updateUser(ctx, system, ana.id, { disabled: true });
  expect(await signIn()).toMatchObject({ code: "sign_in.disabled" });
});

test("the same name and address never join two people, and an old local password opens nothing", async () => {
  const instance = await remoteInstance();
  const { ctx, ana, signIn } = instance;
  const local = await instance.addUser(instance.builtIn, "ana", { password: "her local password", roles: ["owner"] });
  expect(await login(instance, { username: "ana", password: "her local password" })).toMatchObject({
    code: "sign_in.incorrect",
  });
  expect((await signIn()).data).toMatch(/^built-in\/ana-.{8}$/);
  expect(await ctx.db.select().from(users).where(eq(users.id, ana.id))).toMatchObject([{ email: null }]);
  expect(await ctx.db.select().from(consoleGrants)).toMatchObject([{ userId: local.id }]);
  expect((await prepareInstance(ctx, { demo: false })).join()).toContain("/setup?token=");
});

test("an unfinished reply is handed over, and is no sign-in", async () => {
  const instance = await remoteInstance();
  const { ctx, iam, visit } = instance;
  const states = ["RequiredMfa", "RequiredUpdatePassword", "consent"].map((unfinished) => ({ unfinished }));
  for (const [n, state] of [{ passcode: "123456" }, ...states].entries()) {
    const { name: username } = iam.addUser(`user${n}`, { password: PASSWORD, ...state });
    expect(await iamOf(ctx).signIn(visit, { username, password: PASSWORD })).toMatchObject({ step: "handover" });
    expect(await login(instance, { username })).toMatchObject({ code: "iam.unfinished", response: { cookies: [] } });
  }
  expect([await ctx.db.$count(users), await ctx.db.$count(sessions)]).toEqual([0, 0]);
});

test("a handover finishes once, in its own browser, in time, and returns to where it began", async () => {
  const { ctx, handOver, landing, advance } = await remoteInstance();
  const [first, second] = [await handOver("?next=/admin"), await handOver()];
  const unknown = "/sign-in-problem?problem=iam.handover_unknown";
  expect(await landing(undefined, first.back)).toBe(unknown);
  expect(await landing(second.browser, first.back)).toBe(unknown);
  expect(await landing(second.browser, `${second.back}&error=server_error`)).toContain("iam.handover_failed");
  expect(await ctx.db.$count(sessions)).toBe(0);

  expect(await landing(first.browser, first.back)).toBe("/admin");
  expect(await landing(first.browser, first.back)).toContain("iam.code_refused");
  advance(15 * 60_000);
  expect(await landing(second.browser, second.back)).toBe(unknown);
  expect(await ctx.db.$count(sessions)).toBe(1);
});

test("the IAM's people get into no other organization", async () => {
  const instance = await remoteInstance();
  await instance.addApp(await instance.addOrg("other"), "wiki");
  expect(await login(instance, { username: "ana", application: "wiki" })).toMatchObject({ code: "iam.built_in_only" });
});

test("an outage is reported and uses up no guesses, while wrong passwords do", async () => {
  const instance = await remoteInstance();
  const codes = async (username) => {
    const seen = [];
    for (let n = 0; n < 11; n++) seen.push((await login(instance, { username })).code);
    return [...new Set(seen)];
  };
  instance.iam.fail("down");
  expect(await codes("ana")).toEqual(["iam.unreachable"]);
  instance.iam.fail();
  expect(await instance.signIn()).toMatchObject({ status: "ok" });
  expect(await codes("nobody")).toEqual(["sign_in.incorrect", "throttle.exceeded"]);
});

test("a reset happens at the IAM, and ends the sessions here", async () => {
  const { ctx, iam, ana, visit, signIn } = await remoteInstance();
  await signIn();
  await iamOf(ctx).requestReset(visit, ana.email);
  const reset = (code) => iamOf(ctx).resetWithCode(visit, { email: ana.email, code, password: "walnut-ferry-18" });
  await expect(reset("000000")).rejects.toMatchObject({ code: "code.incorrect", field: "code" });
  expect(await ctx.db.$count(sessions)).toBe(1);
  await reset(iam.codeFor(ana.email));
  expect([ana.password, await ctx.db.$count(sessions)]).toEqual(["walnut-ferry-18", 0]);
});

test("sign-up is handed over when the IAM asks for more than our form holds", async () => {
  const { ctx, iam, visit } = await remoteInstance();
  expect(await iamOf(ctx).offer(visit.portal)).toMatchObject({ signUp: "code", asksUsername: true });
  iam.app.signupItems.push({ name: "Agreement", visible: true, required: true, rule: "None" });
  expect(await iamOf(ctx).offer(visit.portal)).toMatchObject({ signUp: "handover" });
});

test("the admin variables are ignored, the setup link makes an owner, and not even they can set a password", async () => {
  const { ctx, ana, visit, printed, signIn, call, builtIn } = await remoteInstance(withOwner);
  expect(await ctx.db.$count(users)).toBe(0);
  const token = /token=(\S+)/.exec(printed.join("\n"))[1];
  const refused = { code: "iam.keeps_passwords" };
  const account = { name: "olga", email: "olga@example.com", password: PASSWORD };
  await expect(completeSetup(ctx, visit, { token, ...account })).rejects.toMatchObject(refused);

  const reply = await signIn();
  const person = await findSession(ctx, reply.response.cookies[0].value, null);
  await expect(claimOwnership(ctx, undefined, token)).rejects.toMatchObject({ code: "auth.required" });
  await expect(claimOwnership(ctx, person, "wrong")).rejects.toMatchObject({ code: "setup.invalid_link" });
  await claimOwnership(ctx, person, token);
  expect(await ctx.db.select().from(consoleGrants)).toMatchObject([{ userId: ana.id, role: "owner" }]);
  await expect(claimOwnership(ctx, person, token)).rejects.toMatchObject({ code: "setup.done" });

  await expect(createUser(ctx, system, { orgId: builtIn.id, ...account })).rejects.toMatchObject(refused);
  await expect(updateUser(ctx, system, ana.id, { password: PASSWORD })).rejects.toMatchObject(refused);
  for (const [route, body] of [
    ["add-user", { owner: "built-in", ...account }],
    ["send-verification-code", { type: "reset", dest: ana.email }],
    ["send-verification-code", { type: "email", method: "forget", dest: ana.email }],
  ]) {
    expect(await call(holderOf(reply), `/api/${route}`, body)).toMatchObject(refused);
  }
});
