import { eq } from "drizzle-orm";
import { expect, test, vi } from "vitest";
import { users } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { holderOf, login, PASSWORD, queuedJobs } from "@/test/portal";

async function withAna(env = {}) {
  const instance = await testInstance(env);
  const ana = await instance.addUser(instance.builtIn, "ana", { password: PASSWORD });
  return { ...instance, ana };
}

test("the short body signs in, and the cookie reads the account", async () => {
  const instance = await withAna();
  const reply = await login(instance, { email: "ana@example.com" });
  expect(reply).toMatchObject({ status: "ok", data: "built-in/ana", redirect: "/account" });
  expect(reply.response.cookies).toMatchObject([{ httpOnly: true, sameSite: "Lax", maxAge: 30 * 86_400 }]);

  const account = await instance.call(holderOf(reply), "/api/get-account");
  expect(account).toMatchObject({ sub: instance.ana.id, name: "ana", data2: { name: "built-in" } });
  expect(account.data).toMatchObject({ owner: "built-in", email: "ana@example.com" });
  expect(account.response.body).not.toContain("$argon2");
  expect(await instance.events()).toMatchObject([{ event: "login", actorName: "built-in/ana", ip: "192.0.2.1" }]);
});

test("signing in again keeps a browser's session, and signing in as someone else ends it", async () => {
  const instance = await withAna();
  await instance.addUser(instance.builtIn, "ben", { password: PASSWORD });
  const as = (who, name) => instance.call(who, "/api/login", { email: `${name}@example.com`, password: PASSWORD });
  const account = (who) => instance.call(who, "/api/get-account");
  const [browser, phone] = [holderOf(await as(null, "ana")), holderOf(await as(null, "ana"))];

  const again = holderOf(await as(browser, "ana"));
  await instance.call(again, "/api/login", { email: "ben@example.com", password: "not his password" });
  expect(await account(browser)).toMatchObject({ name: "ana" });

  expect(await account(holderOf(await as(again, "ben")))).toMatchObject({ name: "ben" });
  expect(await account(browser)).toMatchObject({ http: 401 });
  expect(await account(phone)).toMatchObject({ name: "ana" });
});

test("Casdoor's body signs in, for a day when autoSignin is off", async () => {
  const instance = await withAna({ REDIRECT_URL: "https://app.example.com/" });
  const body = { application: "app-built-in", organization: "built-in", type: "login", signinMethod: "Password" };
  const reply = await login(instance, { ...body, Username: "ana", autoSignin: false });
  expect(reply).toMatchObject({ status: "ok", redirect: "https://app.example.com/" });
  expect(await instance.call(holderOf(reply), "/api/login", body)).toMatchObject({ data: "built-in/ana" });
  instance.advance(86_401_000);
  expect(await instance.call(holderOf(reply), "/api/get-account")).toMatchObject({ http: 401 });
});

test("the account lists the person's own roles and permissions", async () => {
  const { call, ana, addUser, builtIn } = await withAna();
  const admin = await addUser(builtIn, "olga", { roles: ["admin"] });
  await call(admin, "/api/add-role", { owner: "built-in", name: "editors", users: ["built-in/ana"], isEnabled: true });
  const grant = { roles: ["built-in/editors"], resources: ["posts"], actions: ["edit"], isEnabled: true };
  await call(admin, "/api/add-permission", { owner: "built-in", name: "edit-posts", ...grant });
  const { data } = await call(ana, "/api/get-account");
  expect(data).toMatchObject({ roles: [{ name: "editors" }], permissions: [{ name: "edit-posts" }] });
  expect((await call(admin, "/api/get-account")).data).toMatchObject({ roles: [], permissions: [] });
});

test("letter case and stray spaces reach the one account", async () => {
  const instance = await withAna();
  for (const username of ["Ana@example.com", "ana@example.com ", " ANA"]) {
    expect(await login(instance, { username })).toMatchObject({ data: "built-in/ana" });
  }
});

test("a wrong password, an unknown name and an account with no password get the same reply for the same work", async () => {
  const instance = await withAna();
  await instance.addUser(instance.builtIn, "ben");
  const [verify, borrow] = [vi.spyOn(instance.ctx.hasher, "verify"), vi.spyOn(instance.ctx.pool, "connect")];
  const seen = [];
  for (const username of ["ana", "my-real-password", "ben"]) {
    vi.clearAllMocks();
    const { response } = await login(instance, { username, password: "not the password" });
    const { statusCode, body, cookies } = response;
    seen.push({ statusCode, body, cookies, hashes: verify.mock.calls.length, trips: borrow.mock.calls.length });
  }
  expect(seen[0]).toMatchObject({ body: expect.stringContaining("sign_in.incorrect"), cookies: [], hashes: 1 });
  expect(seen.slice(1)).toEqual([seen[0], seen[0]]);
  const events = await instance.events();
  expect(events.map(({ objectName }) => objectName)).toEqual(["ana", "an unknown user", "ben"]);
  expect(JSON.stringify([events, instance.logged])).not.toContain("my-real-password");
});

test("only the right password learns that an account is disabled", async () => {
  const instance = await testInstance();
  await instance.addUser(instance.builtIn, "ana", { password: PASSWORD, disabled: true });
  expect(await login(instance, { username: "ana", password: "wrong" })).toMatchObject({ code: "sign_in.incorrect" });
  expect(await login(instance, { username: "ana" })).toMatchObject({ code: "sign_in.disabled" });
});

test.each([{ passwordHash: "another" }, { disabled: true }])("%j wins over a sign-in under way", async (edit) => {
  const { ctx, ana, ...instance } = await withAna();
  const { verify } = ctx.hasher;
  vi.spyOn(ctx.hasher, "verify").mockImplementation(async (...args) => {
    expect(ctx.pool.idleCount, "no connection is held while hashing").toBe(ctx.pool.totalCount);
    await ctx.db.update(users).set(edit).where(eq(users.id, ana.id));
    return verify(...args);
  });
  const reply = await login(instance, { username: "ana" });
  expect(reply).toMatchObject({ code: "sign_in.incorrect", response: { cookies: [] } });
});

test("the application chooses the organization", async () => {
  const instance = await withAna();
  const acme = await instance.addOrg("acme");
  await instance.addApp(acme, "shop");
  await instance.addUser(acme, "ben", { password: PASSWORD });

  const ben = { username: "ben", organization: "acme" };
  expect(await login(instance, { ...ben, application: "shop" })).toMatchObject({ data: "acme/ben" });
  expect(await login(instance, ben)).toMatchObject({ code: "portal.wrong_organization" });
  expect(await login(instance, { ...ben, application: "none" })).toMatchObject({ code: "portal.not_found" });
  expect(await login(instance, { username: "ana", application: "shop" })).toMatchObject({ code: "sign_in.incorrect" });
  expect(await instance.call(instance.ana, "/api/login", { application: "shop" })).toMatchObject({ status: "error" });
});

test.each([
  [{ allowSignIn: false }, "sign_in.closed"],
  [{ allowPassword: false }, "sign_in.no_password"],
  [{ requireVerifiedEmail: true }, "sign_in.unverified"],
])("an application with %j gives no session", async (settings, code) => {
  const instance = await withAna();
  await instance.addApp(instance.builtIn, "strict", settings);
  const reply = await login(instance, { username: "ana", application: "strict" });
  expect(reply).toMatchObject({ status: "error", code, response: { cookies: [] } });
});

test("an unverified address is sent a link, but not one for every try", async () => {
  const instance = await withAna();
  await instance.addApp(instance.builtIn, "strict", { requireVerifiedEmail: true });
  const signIn = () => login(instance, { username: "ana", application: "strict" });
  await signIn();
  await signIn();
  expect(await queuedJobs(instance)).toBe(1);
  instance.advance(11 * 60_000);
  await signIn();
  expect(await queuedJobs(instance)).toBe(2);
  await instance.ctx.db.update(users).set({ emailVerified: true });
  expect(await signIn()).toMatchObject({ status: "ok" });
});

test.each([
  [{ username: "ana", type: "token" }, "type"],
  [{ username: "ana", password: "" }, "password"],
  [{ username: "ana", password: "x".repeat(257) }, "password"],
  [{ username: "a\0" }, "username"],
  [{ username: ["ana"] }, "username"],
])("malformed body %# names its field", async (body, field) => {
  expect(await login(await testInstance(), body)).toMatchObject({ http: 400, field });
});

test("another site's page cannot sign a browser in, up or out", async () => {
  const { call } = await withAna();
  const body = { email: "ana@example.com", password: PASSWORD };
  for (const url of ["/api/login", "/api/signup", "/api/logout"]) {
    for (const headers of [{ origin: "https://other.example" }, { "sec-fetch-site": "cross-site" }]) {
      const reply = await call({ headers }, url, body);
      expect(reply).toMatchObject({ http: 403, code: "auth.cross_origin", response: { cookies: [] } });
    }
  }
  expect(await call({ headers: { origin: "http://localhost:3000" } }, "/api/login", body)).toMatchObject({
    status: "ok",
  });
});

test("signing out ends that session on every node, and no other", async () => {
  const instance = await withAna();
  const other = await instance.addNode();
  const laptop = holderOf(await login(instance, { username: "ana" }));
  expect(await other.call(laptop, "/api/get-account")).toMatchObject({ name: "ana" });

  const reply = await instance.call(laptop, "/api/logout", undefined, { method: "POST" });
  expect(reply).toMatchObject({ status: "ok", response: { cookies: [{ value: "", maxAge: 0 }] } });
  expect(await other.call(laptop, "/api/get-account")).toMatchObject({ http: 401 });
  expect(await other.call(instance.ana, "/api/get-account")).toMatchObject({ name: "ana" });
  expect(await instance.call(laptop, "/api/logout", {})).toMatchObject({ status: "ok" });
  expect((await instance.events()).map(({ event }) => event)).toEqual(["login", "logout"]);
});
