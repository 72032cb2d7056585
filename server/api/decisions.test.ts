import { expect, test, vi } from "vitest";
import { decide, decideBatch } from "@/lib/policies/decide";
import { policyService } from "@/lib/policies/service";
import { modelText, PATHS, policyWorld } from "@/test/policy";

const ANA = ["acme/ana", "report", "read"];
const FILE = ["acme/ana", "files/1", "read"];

async function twoModels() {
  const w = await policyWorld();
  const userIds = [(await w.user("ana")).id];
  await w.permission("files", { userIds, resources: ["files/*"], modelId: (await w.model("paths", PATHS)).id });
  await w.permission("reading", { userIds });
  await w.permission("billing", { userIds, resources: ["invoice"] });
  return w;
}

test("each selector asks its own permissions", async () => {
  const w = await twoModels();
  const cases = [
    ["owner=acme&permissionId=&modelId=&resourceId=&enforcerId=", [true, false], ["/", "acme/paths/"]],
    ["permissionId=acme/reading", [true], ["/"]],
    ["permissionId=acme/billing", [false], ["/"]],
    ["modelId=acme/paths", [false], ["acme/paths/"]],
    ["resourceId=report", [true], ["/"]],
    ["resourceId=invoice", [false], ["/"]],
    ["resourceId=nothing", [], []],
  ];
  for (const [query, data, data2] of cases) expect(await w.enforce(ANA, query), query).toMatchObject({ data, data2 });
});

test("resourceId reaches only the caller's organization", async () => {
  const w = await twoModels();
  const stranger = await w.addApp(await w.addOrg("other"), "stranger");
  expect((await w.call(stranger, "/api/enforce?resourceId=report", ANA)).data).toEqual([]);
  const plain = await w.addUser(w.org, "plain");
  expect((await w.call(plain, "/api/enforce?resourceId=report", ANA)).http).toBe(403);
});

test("bad input is refused with its cause", async () => {
  const w = await twoModels();
  const attributes = await w.model("abac", modelText({ m: "r.obj.Owner == r.sub" }));
  await w.permission("own", { userPatterns: ["*"], modelId: attributes.id });
  const cases = [
    ["", ANA, 400, /exactly one/],
    ["owner=acme&resourceId=report", ANA, 400, /exactly one/],
    ["owner=acme&owner=acme", ANA, 400, /once/],
    ["permissionId=reading", ANA, 400, /owner\/name/],
    ["owner=acme&minRevision=-1", ANA, 400, /minRevision/],
    ["owner=acme", { sub: "ana" }, 400, /JSON array/],
    ["modelId=acme/abac", ANA, 400, /r\.obj\.Owner/],
    ["permissionId=acme/none", ANA, 200, /no such permission/],
    ["modelId=acme/none", ANA, 200, /no such model/],
    ["owner=none", ANA, 403, /right/],
  ];
  for (const [query, body, http, message] of cases) {
    expect(await w.enforce(body, query), query).toMatchObject({ http, msg: expect.stringMatching(message) });
  }
  expect(await w.allows(["acme/ana", { Owner: "acme/ana" }, "read"], "modelId=acme/abac")).toBe(true);
});

test("a batch answers by group, then by request, up to 10,000", async () => {
  const w = await twoModels();
  const batch = (body) => w.call(w.app, "/api/batch-enforce?owner=acme", body);
  expect((await batch([ANA, FILE, ["short"]])).data).toEqual([
    [true, false, false],
    [false, true, false],
  ]);
  expect((await batch([])).data).toEqual([[], []]);
  expect((await batch(ANA)).http).toBe(400);
  const many = Array.from({ length: 10_000 }, (_, n) => (n % 3 ? ANA : FILE));
  expect((await batch(many)).data[0]).toEqual(many.map((request) => request === ANA));
  expect(await batch([...many, ANA])).toMatchObject({ http: 413, code: "decision.batch_too_large" });
});

test("a decision needs no query and no promise, and a long batch makes way", async () => {
  const w = await twoModels();
  await w.run(policyService({ pollMs: 3_600_000, notifications: false }));
  const query = { selector: { kind: "all", orgName: "acme" } };
  await w.enforce(ANA);
  const queries = vi.spyOn(w.ctx.pool, "query");
  expect(decide(w.ctx, w.app.actor, query, ANA)).toMatchObject({ answers: [true, false] });

  let clock = performance.now();
  const slow = vi.spyOn(performance, "now").mockImplementation(() => ++clock);
  const other = vi.fn();
  setImmediate(other);
  await decideBatch(w.ctx, w.app.actor, query, Array(100).fill(ANA)).finally(() => slow.mockRestore());
  expect(other).toHaveBeenCalled();
  expect(queries).not.toHaveBeenCalled();
});

test("policy replies carry the revision", async () => {
  const w = await policyWorld();
  const revision = async (url, body) => (await w.call(w.app, url, body)).response.headers["gatehouse-revision"];
  expect(await revision("/api/enforce?owner=acme", ANA)).toBe("0");
  expect(await revision("/api/add-role", { owner: "acme", name: "editor" })).toBe("1");
  expect(await revision("/api/update-role?id=acme/editor", { name: "writer" })).toBe("2");
  expect(await revision("/api/update-role?id=acme/writer", { name: "writer" })).toBe("2");
  expect(await revision("/api/get-permissions?owner=acme")).toBe("2");
  expect(await revision("/api/batch-enforce?owner=acme", [ANA])).toBe("2");
  expect(await revision("/api/get-roles?owner=built-in")).toBeUndefined();
});
