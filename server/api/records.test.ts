import { expect, test } from "vitest";
import { anonymous } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { testInstance } from "@/test/instance";

test("get-records lists the log in Casdoor's shape, paged and filtered, and nothing writes to it", async () => {
  const { ctx, call, addOrg, addUser } = await testInstance();
  const acme = await addOrg("acme");
  const ana = await addUser(acme, "ana", { roles: ["admin"] });
  await call(ana, "/api/add-role", { owner: "acme", name: "editors", description: "They edit" });
  await change(ctx, anonymous("203.0.113.7"), async (_, record) => {
    record("login-failed", { object: { id: "u1", orgId: acme.id, name: "acme/bo" } });
  });
  const get = (query = "") => call(ana, `/api/get-records?owner=acme&${query}`);
  const actions = async (query) => (await get(query)).data.map(({ action }) => action);

  const { data } = await get();
  expect(data).toMatchObject([
    { organization: "acme", action: "login-failed", user: "bo", clientIp: "203.0.113.7" },
    { organization: "acme", action: "add-role", user: "ana" },
  ]);
  expect(JSON.parse(data[1].object)).toMatchObject({ owner: "acme", name: "editors", description: "They edit" });
  expect(await get("p=2&pageSize=1")).toMatchObject({ data: [data[1]], data2: 2 });
  expect(await actions("field=action&value=add-")).toEqual(["add-role"]);
  expect(await actions("field=user&value=bo")).toEqual(["login-failed"]);
  expect(await actions(`person=${ana.id}`)).toEqual(["add-role"]);
  expect(await actions("sortField=createdTime&sortOrder=ascend")).toEqual(["add-role", "login-failed"]);
  expect(await get("from=yesterday")).toMatchObject({ http: 400, field: "from" });
  for (const verb of ["add", "update", "delete"]) {
    expect((await call(ana, `/api/${verb}-record`, data[0])).http).toBe(404);
  }
});
