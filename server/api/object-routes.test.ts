import { afterAll, describe, expect, test } from "vitest";
import { adapters } from "@/db/schema";
import { openGrant } from "@/lib/oauth/grants";
import { drafts, ownerOf } from "@/test/casdoor-objects";
import { openInstance } from "@/test/instance";

const instance = await openInstance();
afterAll(instance.close);
const { ctx, call } = instance;
const org = await instance.addOrg("acme");
const app = await instance.addApp(org, "shop", { apiAccess: "manage" });
await call(app, "/api/add-model", { owner: "acme", name: "base", ...drafts.model });

describe.each(Object.entries(drafts))("%s", async (kind, draft) => {
  const owner = ownerOf(kind, "acme");
  for (const name of ["item-b", "item-c", "item-a"]) await call(app, `/api/add-${kind}`, { owner, name, ...draft });

  async function list(query) {
    const reply = await call(app, `/api/get-${kind}s?owner=${owner}&field=name&${query}`);
    return [reply.data?.map(({ name }) => name.slice(-1)).join(""), reply.data2];
  }

  test("pages, searches and sorts", async () => {
    const byName = "value=ITEM-&sortField=name&pageSize=2";
    expect(await list(`${byName}&sortOrder=ascend&p=1`)).toEqual(["ab", 3]);
    expect(await list(`${byName}&sortOrder=ascend&p=2`)).toEqual(["c", 3]);
    expect(await list(`${byName}&sortOrder=descend&p=1`)).toEqual(["cb", 3]);
    expect(await list("value=item-&sortField=created_time&sortOrder=ascend&p=&pageSize=")).toEqual(["bca", null]);
    expect(await list("value=item-")).toEqual(["acb", null]);
    expect(await list("value=item_")).toEqual(["", null]);
  });

  // An adapter is a name and no more.
  if (!draft.displayName) return;

  test("writes only the columns named", async () => {
    const id = `${owner}/item-a`;
    const { updatedTime, ...before } = (await call(app, `/api/get-${kind}?id=${id}`)).data;
    await call(app, `/api/update-${kind}?id=${id}&columns=display_name`, { name: "renamed", displayName: "Second" });
    expect((await call(app, `/api/get-${kind}?id=${id}`)).data).toMatchObject({ ...before, displayName: "Second" });
  });
});

test("an unpaged list is whole up to 10,000 rows, and refused beyond", async () => {
  const big = await instance.addOrg("big");
  const reader = await instance.addApp(big, "reader");
  await ctx.db.insert(adapters).values(Array.from({ length: 10_000 }, (_, n) => ({ orgId: big.id, name: `a${n}` })));
  expect((await call(reader, "/api/get-adapters?owner=big")).data).toHaveLength(10_000);
  await ctx.db.insert(adapters).values({ orgId: big.id, name: "one-more" });
  expect(await call(reader, "/api/get-adapters?owner=big")).toMatchObject({ code: "list.too_long", data: null });
  expect((await call(reader, "/api/get-adapters?owner=big&p=1&pageSize=1")).data2).toBe(10_001);
});

test("a search by an unknown field names the known ones", async () => {
  const reply = await call(app, "/api/get-roles?owner=acme&field=colour&value=red");
  expect(reply).toMatchObject({ http: 400, msg: expect.stringContaining("displayName") });
});

test("sessions and tokens are paged, searched and sorted, and leave the lists when they expire", async () => {
  for (const name of ["bo", "ana", "cy"]) {
    const user = await instance.addUser(org, name);
    await openGrant(ctx, { session: { id: user.actor.sessionId }, user, application: app, scopes: [] });
  }
  for (const [kind, field] of [
    ["sessions", "name"],
    ["tokens", "user"],
  ]) {
    const list = (query) => call(app, `/api/get-${kind}?owner=acme&${query}`);
    const last = await list(`p=2&pageSize=2&sortField=${field}&sortOrder=descend`);
    expect(last).toMatchObject({ data: [{ [field]: "ana" }], data2: 3 });
    expect((await list(`field=${field}&value=B`)).data).toMatchObject([{ [field]: "bo" }]);
  }
  instance.advance(400 * 24 * 3600 * 1000);
  for (const kind of ["sessions", "tokens"]) expect((await call(app, `/api/get-${kind}?owner=acme`)).data).toEqual([]);
  expect((await call(app, "/api/get-user-count?owner=acme&isOnline=1")).data).toBe(0);
});
