import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { users } from "@/db/schema";
import { testInstance } from "@/test/instance";

const password = "plum-harbour-19-kite";

async function setUp(fields = {}) {
  const instance = await testInstance();
  const acme = await instance.addOrg("acme");
  const app = await instance.addApp(acme, "crm", { apiAccess: "manage" });
  const api = (url, body?) => instance.call(app, `/api/${url}`, body);
  const added = await api("add-user", { owner: "acme", name: "ana", email: "ana@example.com", password, ...fields });
  expect(added).toMatchObject({ data: "Affected" });
  return {
    ...instance,
    acme,
    api,
    read: async (name = "ana") => (await api(`get-user?id=acme/${name}`)).data,
    update: (body, columns = "") => api(`update-user?id=acme/ana&columns=${columns}`, body),
    async hasPassword(text, name = "ana") {
      const [user] = await instance.ctx.db.select().from(users).where(eq(users.name, name));
      return instance.ctx.hasher.verify(user.passwordHash, text);
    },
  };
}

test("a user comes back as sent, with the supplied id and without a hash", async () => {
  const fields = { id: "auth0|4711", displayName: "测试 Zoë", phone: "555 0100", properties: { team: "ops" } };
  const { api, read, hasPassword } = await setUp({ ...fields, email: " Ana@Example.com " });
  expect(await read()).toMatchObject({ ...fields, owner: "acme", email: "ana@example.com", password: "***" });
  expect(await hasPassword(password)).toBe(true);
  for (const url of ["get-user?id=acme/ana", "get-users?owner=acme"]) {
    expect((await api(url)).response.body).not.toMatch(/argon2|plum/);
  }
});

test("a user is found by email, phone or id, within the caller's reach", async () => {
  const { api, addUser, builtIn } = await setUp({ id: "4711", phone: "5550100" });
  for (const query of ["email=ANA@example.com", "phone=5550100", "userId=4711"]) {
    expect((await api(`get-user?${query}`)).data).toMatchObject({ name: "ana" });
    expect((await api(`get-user?owner=acme&${query}`)).data).toMatchObject({ name: "ana" });
  }
  const stranger = await addUser(builtIn, "ben");
  expect(await api(`get-user?email=${stranger.email}`)).toMatchObject({ status: "ok", data: null });
  expect(await api(`get-user?owner=acme&userId=${stranger.id}`)).toMatchObject({ status: "ok", data: null });
  expect(await api(`get-user?userId=${stranger.id}`)).toMatchObject({ http: 403 });
  expect(await api(`get-user?owner=built-in&email=${stranger.email}`)).toMatchObject({ http: 403 });
  expect(await api("get-user?owner=acme&phone=")).toMatchObject({ http: 400 });

  await api("add-user", { owner: "acme", name: "cara", phone: "5550100" });
  expect(await api("get-user?phone=5550100")).toMatchObject({ code: "user.ambiguous" });
});

test.each([{}, { isAdmin: true, isForbidden: true, emailVerified: true }, { email: "" }])(
  "a user sent back as it was read is unaffected: %j",
  async (fields) => {
    const { read, update, events, hasPassword } = await setUp(fields);
    expect(await read()).toMatchObject(fields);
    expect(await update(await read())).toMatchObject({ data: "Unaffected" });
    expect(await update({ password: "", name: "", id: "" })).toMatchObject({ data: "Unaffected" });
    expect(await hasPassword(password)).toBe(true);
    expect((await events()).map(({ event }) => event)).toEqual(["add-user", "new-user"]);
  },
);

test("columns limits an update, a new name renames, and deleting twice is unaffected", async () => {
  const { api, read, update } = await setUp();
  await update({ displayName: "Ana", isAdmin: true }, "display_name");
  await update({ name: "anna" });
  expect(await read()).toBeNull();
  expect(await read("anna")).toMatchObject({ displayName: "Ana", isAdmin: false });
  expect(await api("delete-user", { owner: "acme", name: "anna" })).toMatchObject({ data: "Affected" });
  expect(await api("delete-user", { owner: "acme", name: "anna" })).toMatchObject({ data: "Unaffected" });
});

test("isForbidden and isDeleted both shut a user out", async () => {
  const { read, update } = await setUp({ isDeleted: true, isForbidden: false });
  expect(await update({ isDeleted: false })).toMatchObject({ data: "Unaffected" });
  expect(await read()).toMatchObject({ isForbidden: true });
  await update({ isForbidden: false });
  expect(await read()).toMatchObject({ isForbidden: false });
  await update({ ...(await read()), isDeleted: true });
  expect(await read()).toMatchObject({ isForbidden: true });
});

test("isAdmin is the organization's admin role, and only its holders may give it", async () => {
  const { api, call, acme, addUser } = await setUp();
  const ben = await addUser(acme, "ben", { roles: ["user-manager"] });
  const promote = () => call(ben, "/api/update-user?id=acme/ana", { isAdmin: true });
  expect(await promote()).toMatchObject({ http: 403 });
  expect(await call(ben, "/api/add-user", { owner: "acme", name: "x", isAdmin: true })).toMatchObject({ http: 403 });

  await api("update-user?id=acme/ben", { isAdmin: true });
  expect(await promote()).toMatchObject({ data: "Affected" });
  expect(await call(ben, "/api/get-users?owner=built-in")).toMatchObject({ http: 403 });

  await api("update-user?id=acme/ben", { isAdmin: false });
  expect(await call(ben, "/api/add-user", { owner: "acme", name: "y" })).toMatchObject({ data: "Affected" });
  expect(await call(ben, "/api/update-user?id=acme/ana", { password })).toMatchObject({ code: "access.outranked" });
});

test("an application cannot touch an owner, and the only owner cannot leave", async () => {
  const { api, call, acme, addUser } = await setUp();
  const boss = await addUser(acme, "boss", { roles: ["owner"] });
  for (const [url, body] of [
    ["update-user?id=acme/boss", { isAdmin: false }],
    ["update-user?id=acme/boss", { isForbidden: true }],
    ["update-user?id=acme/boss", { isDeleted: true }],
    ["delete-user", { owner: "acme", name: "boss" }],
  ]) {
    expect(await api(url, body)).toMatchObject({ http: 403, code: "access.outranked" });
    expect(await call(boss, `/api/${url}`, body)).toMatchObject({ http: 200, code: "user.last_owner" });
  }
});

test("add-user takes a ready hash, and refuses one that is not of its type", async () => {
  const hashed = { password: "63330778c3c54f84d9a6fdaa01e9edba", passwordType: "md5-salt" };
  const { api, hasPassword } = await setUp({ ...hashed, passwordSalt: "0123456789abcdef0123" });
  expect([await hasPassword("correct-horse"), await hasPassword(hashed.password)]).toEqual([true, false]);
  const mistyped = { owner: "acme", name: "ben", ...hashed, passwordType: "bcrypt" };
  expect(await api("add-user", mistyped)).toMatchObject({ http: 400, field: "password" });
});

test("a hash is never stored as a password", async () => {
  const { update, hasPassword } = await setUp({ passwordType: "plain" });
  const hashed = { password: "63330778c3c54f84d9a6fdaa01e9edba", passwordType: "md5-salt" };
  const refused = { http: 400, field: "passwordType" };
  expect(await update(hashed)).toMatchObject(refused);
  expect(await update(hashed, "password")).toMatchObject(refused);
  expect(await update({ ...hashed, password: "***" })).toMatchObject({ data: "Unaffected" });
  expect(await hasPassword(password)).toBe(true);
});

test("adding and updating hold a password to the same rules, and use all of it", async () => {
  const longest = password.repeat(13).slice(0, 256);
  const { api, update, hasPassword } = await setUp({ password: longest });
  expect(await hasPassword(longest)).toBe(true);
  expect(await hasPassword(`${longest.slice(0, -1)}!`)).toBe(false);
  for (const [bad, words] of [
    [`${longest}x`, "at most 256 characters"],
    ["plum-19", "at least 8 characters"],
    ["password123", "less common"],
  ]) {
    expect((await api("add-user", { owner: "acme", name: "ben", password: bad })).msg).toContain(words);
    expect((await update({ password: bad, displayName: "Lost" })).msg).toContain(words);
  }
  await update({ password }, "password");
  expect(await hasPassword(password)).toBe(true);
});

test("what cannot be honoured is refused by name", async () => {
  const { api, update } = await setUp();
  const bodies = { owner: "built-in", id: "other", name: "a/b", ipWhitelist: "10.0.0.0/8", needUpdatePassword: true };
  for (const [field, value] of Object.entries(bodies)) {
    expect(await update({ [field]: value })).toMatchObject({ http: 400, field });
  }
  expect(await api("add-user", { owner: "acme", name: "ben", id: ".." })).toMatchObject({ http: 400, field: "id" });
  expect(await api("add-user", { name: "ben" })).toMatchObject({ http: 400, field: "owner" });
  expect(await api("get-users?owner=acme&groupName=ops")).toMatchObject({ status: "error", code: "group.not_found" });
});

test("the list searches, sorts and pages", async () => {
  const { api, acme, addUser } = await setUp();
  for (const name of ["ben", "dana", "jana"]) await addUser(acme, name);
  const query = "field=name&value=ana&sortField=name&sortOrder=descend&p=2&pageSize=2";
  expect(await api(`get-users?owner=acme&${query}`)).toMatchObject({ data: [{ name: "ana" }], data2: 3 });
});

test("a user carries the roles and permissions that reach them, and cannot write them", async () => {
  const { api, call, read, update, acme, addUser } = await setUp();
  await api("add-role", { owner: "acme", name: "editor", users: ["acme/ana"], isEnabled: true });
  await api("add-role", { owner: "acme", name: "staff", roles: ["acme/editor"], isEnabled: true });
  await api("add-role", { owner: "acme", name: "other", isEnabled: true });
  const grant = { owner: "acme", resources: ["wiki"], actions: ["read"], isEnabled: true };
  await api("add-permission", { ...grant, name: "read-wiki", roles: ["acme/staff"] });
  await api("add-permission", { ...grant, name: "not-hers", roles: ["acme/other"] });

  const roles = [{ name: "editor" }, { name: "staff" }];
  expect(await read()).toMatchObject({ roles, permissions: [{ name: "read-wiki" }] });
  expect(await update({ roles: [{ owner: "acme", name: "other" }] })).toMatchObject({ data: "Unaffected" });

  const manager = await addUser(acme, "ben", { roles: ["user-manager"] });
  expect((await call(manager, "/api/get-user?email=ana@example.com")).data).toMatchObject({ roles, permissions: [] });
});

test("update-user takes owner and userId, within the caller's reach", async () => {
  const { api, read, addUser, builtIn } = await setUp({ id: "4711" });
  const rename = (query) => api(`update-user?${query}`, { displayName: "Ana B" });
  const stranger = await addUser(builtIn, "ben");
  expect(await rename(`owner=built-in&userId=${stranger.id}`)).toMatchObject({ http: 403 });
  expect(await rename(`userId=${stranger.id}`)).toMatchObject({ http: 403 });
  expect(await rename(`owner=acme&userId=${stranger.id}`)).toMatchObject({ code: "user.not_found" });
  expect(await rename("owner=acme&email=ana@example.com")).toMatchObject({ http: 400 });
  expect(await rename("id=&owner=acme&userId=4711")).toMatchObject({ data: "Affected" });
  expect(await read()).toMatchObject({ displayName: "Ana B" });
});
