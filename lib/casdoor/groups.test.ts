import { expect, test } from "vitest";
import { policyWorld } from "@/test/policy";

async function salesTree() {
  const w = await policyWorld();
  const api = (route, body = undefined) => w.call(w.app, `/api/${route}`, body);
  const add = async (noun, body) =>
    expect(await api(`add-${noun}`, { owner: "acme", ...body })).toMatchObject({ status: "ok" });
  await add("group", { name: "sales", parentId: "acme", isTopGroup: true });
  await add("group", { name: "emea", parentId: "sales", type: "Physical" });
  return { ...w, api, add, get: async (route) => (await api(`get-${route}`)).data };
}

test("groups read as a tree, and can be written back unchanged or moved", async () => {
  const { api, get } = await salesTree();
  const emea = { name: "emea", parentId: "sales", isTopGroup: false, type: "Physical", isEnabled: true };
  expect(await get("groups?owner=acme&withTree=true")).toMatchObject([
    { name: "sales", parentId: "acme", isTopGroup: true, haveChildren: true, children: [emea] },
  ]);
  for (const id of ["acme/sales", "acme/emea"]) {
    expect((await api(`update-group?id=${id}`, await get(`group?id=${id}`))).data).toBe("Unaffected");
  }
  expect((await api("update-group?id=acme/emea", { parentId: "ghost" })).code).toBe("reference.unknown");
  expect((await api("add-group", { owner: "acme", name: "emea" })).code).toBe("group.name_taken");
  await api("update-group?id=acme/emea", { ...emea, parentId: "acme" });
  expect(await get("groups?owner=acme&withTree=true")).toHaveLength(2);
});

test("a user's groups are the source of membership, and bring roles and permissions", async () => {
  const { api, add, get, ...w } = await salesTree();
  const ana = await w.addUser(w.org, "ana");
  const grant = { resources: ["report"], actions: ["read"] };
  await add("user", { name: "bo", groups: ["acme/sales"] });
  await add("role", { name: "seller", groups: ["acme/emea"] });
  await add("permission", { name: "any", groups: ["acme/*"], ...grant });
  await add("permission", { name: "direct", groups: ["acme/emea"], ...grant });
  expect((await api("update-user?id=acme/ana", { groups: ["acme/emea"] })).data).toBe("Affected");
  await api("update-user?id=acme/ana", { displayName: "Ana" });

  const access = {
    groups: ["acme/emea"],
    roles: [{ name: "seller" }],
    permissions: [{ name: "any" }, { name: "direct" }],
  };
  expect(await get("user?id=acme/ana")).toMatchObject(access);
  expect((await w.call(ana, "/api/get-account")).data).toMatchObject(access);
  expect(await get("users?owner=acme&groupName=sales")).toMatchObject([{ name: "bo", groups: ["acme/sales"] }]);
  expect((await get("role?id=acme/seller")).groups).toEqual(["acme/emea"]);
  expect((await get("permission?id=acme/any")).groups).toEqual(["acme/*"]);
  expect(await get("all-roles?userId=acme/ana")).toEqual(["seller"]);
  expect(await get("all-objects?userId=acme/ana")).toEqual(["report"]);

  await api("update-user?id=acme/ana", { groups: [] });
  expect(await get("user?id=acme/ana")).toMatchObject({ groups: [], roles: [], permissions: [] });
  expect(await get("all-objects?userId=acme/ana")).toEqual([]);
});
