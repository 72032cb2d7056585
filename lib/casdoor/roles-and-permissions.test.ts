import { afterAll, expect, test } from "vitest";
import { models } from "@/db/schema";
import { openInstance } from "@/test/instance";
import { PATHS } from "@/test/policy";

const instance = await openInstance();
afterAll(instance.close);

const org = await instance.addOrg("acme");
await instance.addUser(await instance.addOrg("other"), "ada");
for (const name of ["ada", "bob"]) await instance.addUser(org, name);
await instance.ctx.db.insert(models).values({ orgId: org.id, name: "rest", text: PATHS });
const app = await instance.addApp(org, "backend", { apiAccess: "manage" });

const add = (noun, body) => instance.call(app, `/api/add-${noun}`, { owner: "acme", ...body });
const get = async (noun, name) => (await instance.call(app, `/api/get-${noun}?id=acme/${name}`)).data;
const update = (noun, name, body, query = "") =>
  instance.call(app, `/api/update-${noun}?id=acme/${name}${query}`, body);
await add("role", { name: "chief" });

const shared = {
  displayName: "Shown",
  description: "Told",
  users: ["acme/ada", "acme/bob"],
  groups: [],
  roles: ["acme/chief"],
  domains: ["us", "eu"],
  isEnabled: false,
};
const samples = {
  role: shared,
  permission: {
    ...shared,
    users: ["*", "acme/*", "acme/ada"],
    roles: ["acme/*", "acme/chief"],
    model: "acme/rest",
    adapter: "legacy",
    resourceType: "Application",
    resources: ["b", "a,{}\"'"],
    actions: ["Read", "read"],
    effect: "Deny",
    state: "Pending",
    expireTime: "2031-02-03T04:05:06Z",
  },
};

test.each(["role", "permission"])("a %s reads as it was written, and sent back is Unaffected", async (noun) => {
  expect((await add(noun, { name: "whole", ...samples[noun] })).data).toBe("Affected");
  const read = await get(noun, "whole");
  expect(read).toEqual({ owner: "acme", name: "whole", createdTime: expect.any(String), ...samples[noun] });
  expect((await instance.call(app, `/api/get-${noun}s?owner=acme`)).data).toContainEqual(read);

  const before = await instance.events();
  expect((await update(noun, "whole", read)).data).toBe("Unaffected");
  expect((await update(noun, "whole", { users: [...read.users.toReversed(), "ADA"] })).data).toBe("Unaffected");
  expect(await instance.events()).toEqual(before);

  expect((await update(noun, "whole", { users: [], roles: [] }, "&columns=users")).data).toBe("Affected");
  expect(await get(noun, "whole")).toEqual({ ...read, users: [] });

  const remove = async () => (await instance.call(app, `/api/delete-${noun}`, read)).data;
  expect([await remove(), await remove(), await get(noun, "whole")]).toEqual(["Affected", "Unaffected", null]);
});

const refused = [
  [{ users: ["acme/ada", "acme/nobody"] }, "reference.unknown", '"acme/nobody"'],
  [{ users: ["other/ada"] }, "reference.unknown", '"other/ada"'],
  [{ users: ["other/*"] }, "reference.unknown", '"other/*"'],
  [{ roles: ["acme/ghost"] }, "reference.unknown", '"acme/ghost"'],
  [{ groups: ["acme/staff"] }, "reference.unknown", '"acme/staff"'],
  [{ domains: [""] }, "input.invalid", "empty"],
  [{ users: ["acme/a\0"] }, "input.invalid", "NUL"],
];

test.each([
  ...refused.map((entry) => ["role", ...entry]),
  ...refused.map((entry) => ["permission", ...entry]),
  ["permission", { model: "acme/missing" }, "reference.unknown", '"acme/missing"'],
  ["permission", { effect: "Maybe" }, "input.invalid", "allow or deny"],
  ["permission", { state: "Draft" }, "input.invalid", "approved, pending or rejected"],
  ["permission", { expireTime: "tomorrow" }, "input.invalid", "Enter a time like"],
  ["permission", { expireTime: "0000-01-01T00:00:00Z" }, "input.invalid", "1970"],
])("a %s with %j is refused", async (noun, fields, code, cause) => {
  expect(await add(noun, { name: "bad", ...fields })).toMatchObject({ code, msg: expect.stringContaining(cause) });
  expect(await get(noun, "bad")).toBeNull();
});

test.each(["role", "permission"])("a %s keeps its organization, and its name is its own", async (noun) => {
  await add(noun, { name: "first" });
  await add(noun, { name: "second" });
  expect((await add(noun, { name: "first" })).code).toBe(`${noun}.name_taken`);
  expect((await update(noun, "second", { name: "first" })).code).toBe(`${noun}.name_taken`);
  expect((await update(noun, "second", { owner: "other" })).code).toBe("input.invalid");
});

test("a renamed role stays in the permissions that name it", async () => {
  await add("role", { name: "old" });
  await add("permission", { name: "follows", roles: ["acme/old"] });
  await update("role", "old", { name: "new" });
  expect((await get("permission", "follows")).roles).toEqual(["acme/new"]);
});

test("what a Go client leaves unset takes the defaults, and Casdoor's stock model is ours", async () => {
  const unset = { users: null, groups: null, effect: "", state: "", expireTime: "" };
  await add("permission", { name: "sparse", model: "built-in/user-model-built-in", ...unset });
  const defaults = { users: [], effect: "Allow", state: "Approved", expireTime: "", model: "", isEnabled: true };
  expect(await get("permission", "sparse")).toMatchObject(defaults);
});

test("an expiry with an offset and a fraction survives being sent back", async () => {
  await add("permission", { name: "timed", expireTime: "2031-02-03T04:05:06.789+02:00" });
  const read = await get("permission", "timed");
  expect(read.expireTime).toBe("2031-02-03T02:05:06Z");
  expect((await update("permission", "timed", read)).data).toBe("Unaffected");
});

test("an application that only decides can read, and cannot write", async () => {
  const decider = await instance.addApp(org, "decider");
  await add("permission", { name: "kept" });
  expect((await instance.call(decider, "/api/get-permission?id=acme/kept")).data.name).toBe("kept");
  for (const verb of ["add", "update", "delete"]) {
    const reply = await instance.call(decider, `/api/${verb}-permission?id=acme/kept`, { owner: "acme", name: "kept" });
    expect([verb, reply.http]).toEqual([verb, 403]);
  }
});
