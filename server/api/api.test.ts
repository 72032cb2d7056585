import { afterAll, describe, expect, test } from "vitest";
import { openInstance } from "@/test/instance";

const { call, builtIn, addOrg, addUser, addApp, events, close } = await openInstance();
afterAll(close);
const acme = await addOrg("acme");
const owner = await addUser(builtIn, "root", { roles: ["owner"] });
const app = await addApp(acme, "shop", { clientId: "shop:id" });

describe("callers", () => {
  const read = (authorization) => call({ headers: { authorization } }, "/api/get-organization?id=admin/acme");

  test("Basic works in both spellings", async () => {
    expect((await read(app.headers.authorization)).data.name).toBe("acme");
    expect((await read(`Basic shop:id ${app.clientSecret}`)).data.name).toBe("acme");
  });

  test.each([`Basic ${btoa("shop:id:wrong")}`, `Basic ${btoa("shop:id:")}`, "Basic", "Basic !", "Digest x"])(
    "%s is refused",
    async (header) => expect(await read(header)).toMatchObject({ http: 401, code: "auth.invalid" }),
  );

  test.each([{ origin: "https://elsewhere.example" }, { origin: "null" }, { "sec-fetch-site": "same-site" }])(
    "a cookie sent with %o is refused",
    async (headers) => {
      const reply = await call(owner, "/api/add-organization", { name: "forged" }, { headers });
      expect(reply).toMatchObject({ http: 403, code: "auth.cross_origin" });
    },
  );

  test("an application that only decides cannot write", async () => {
    const reply = await call(app, "/api/update-organization?id=admin/acme", { displayName: "Mine" });
    expect(reply).toMatchObject({ http: 403, code: "access.denied" });
  });
});

describe("bodies", () => {
  const add = (body, type = "text/plain") =>
    call(owner, "/api/add-organization", body, { headers: { "content-type": type } });

  test("JSON is read whatever its label, with keys in any case and nulls", async () => {
    expect((await add('{"Name":"go","DISPLAYNAME":"Go","logo":null,"unknown":1}')).data).toBe("Affected");
    expect((await add('{"name":"curl"}', "application/x-www-form-urlencoded")).data).toBe("Affected");
    expect((await call(owner, "/api/get-organization?id=admin/go")).data.displayName).toBe("Go");
  });

  test.each([
    ["{", 400, "not valid JSON"],
    ['{"name":"a/b"}', 400, "name: A name cannot contain"],
    ['{"name":"a\\u0000"}', 400, "control characters"],
    ['{"name":"gated","ipWhitelist":"192.0.2.1"}', 400, "would widen access"],
    [`{"name":"${"x".repeat(1024 * 1024)}"}`, 413, "1 MB"],
    ['{"name":"acme"}', 200, "name exists"],
  ])("refusal %# names its cause", async (body, http, cause) => {
    expect(await add(body)).toMatchObject({ http, status: "error", msg: expect.stringContaining(cause) });
  });

  test("a NUL in a query is bad input, not a fault", async () => {
    expect(await call(owner, "/api/get-organization?id=admin/a%00")).toMatchObject({ http: 400 });
  });
});

describe("object routes", () => {
  test("a missing object reads as null, and deleting it affects nothing", async () => {
    expect(await call(owner, "/api/get-organization?id=admin/none")).toMatchObject({ status: "ok", data: null });
    expect((await call(owner, "/api/delete-organization", { name: "none" })).data).toBe("Unaffected");
  });

  test("an update writes and records only what differs, within the named columns", async () => {
    await call(owner, "/api/add-organization", { name: "mill", displayName: "Mill" });
    const update = (body, query = "") => call(owner, `/api/update-organization?id=admin/mill${query}`, body);
    expect((await update({ name: "mill", displayName: "Mill" })).data).toBe("Unaffected");
    expect((await update({ name: "other", displayName: "New" }, "&columns=display_name")).data).toBe("Affected");
    const last = (await events()).at(-1);
    expect(last).toMatchObject({ event: "update-organization", actorName: "built-in/root", objectName: "mill" });
    expect([last.before, last.after]).toEqual([{ displayName: "Mill" }, { displayName: "New" }]);
  });

  test("lists page, sort and search, with % as text", async () => {
    for (const name of ["list-b", "list-a", "list-c"]) await addOrg(name);
    const list = (query) => call(owner, `/api/get-organizations?owner=admin&field=name&${query}`);
    const page = await list("value=list-&p=2&pageSize=2&sortField=name&sortOrder=ascend");
    expect([page.data.map(({ name }) => name), page.data2]).toEqual([["list-c"], 3]);
    expect((await list("value=%25")).data).toEqual([]);
  });

  test("built-in cannot be deleted or renamed", async () => {
    expect((await call(owner, "/api/delete-organization", { name: "built-in" })).code).toBe("organization.built_in");
    const renamed = await call(owner, "/api/update-organization?id=admin/built-in", { name: "mine" });
    expect(renamed.code).toBe("organization.built_in");
  });

  test("an unknown route says so", async () => {
    expect(await call(undefined, "/api/nothing")).toMatchObject({ http: 404, code: "route.not_found" });
  });
});
