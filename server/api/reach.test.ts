import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { reachCsv } from "@/lib/reach/csv";
import { listWhoCan } from "@/lib/reach/read-reach";
import { runSurvey } from "@/lib/reach/survey";
import { modelText, PATHS, policyWorld } from "@/test/policy";

async function newsroom() {
  const w = await policyWorld();
  const [ana, bob, cy] = [await w.user("ana"), await w.user("bob"), await w.user("cy")];
  const support = await w.group("support", { userIds: [ana.id, cy.id] });
  const editor = await w.role("editor", { groupIds: [support.id] });
  await w.permission("edit", { roleIds: [editor.id], userIds: [bob.id], actions: ["read", "write"] });
  await w.permission("not-cy", { userIds: [cy.id], effect: "deny" });
  return {
    ...{ ...w, ana, bob },
    who: (query = "resource=report&action=read") => w.call(w.app, `/api/who-can?owner=acme&${query}`),
    what: (name) => w.call(w.app, `/api/what-can?userId=acme/${name}`),
  };
}

test("who-can names the users, and gives each one's reasons", async () => {
  const w = await newsroom();
  expect(await w.who()).toMatchObject({
    data: ["acme/ana", "acme/bob"],
    data2: {
      complete: true,
      reasons: [
        [{ permission: "acme/edit", via: ["group support", "role editor"] }],
        [{ permission: "acme/edit", via: [] }],
      ],
    },
  });
  expect(await w.who("resource=report")).toMatchObject({ status: "error", field: "action" });
});

test("what-can leaves out what is denied, and keeps scopes apart", async () => {
  const w = await newsroom();
  await w.permission("north", { userIds: [w.bob.id], scopes: ["north"] });
  expect((await w.what("cy")).data).toMatchObject([{ resource: "report", action: "write" }]);
  expect((await w.what("bob")).data.map(({ action, scope }) => action + scope)).toEqual(["read", "readnorth", "write"]);
  expect((await w.who()).data2).toMatchObject({ complete: false, gaps: [expect.stringContaining("(north)")] });
  expect(await w.who("resource=report&action=read&scope=north")).toMatchObject({
    data: ["acme/bob"],
    data2: { complete: true },
  });
  expect(await w.what("nobody")).toMatchObject({ code: "user.not_found" });
});

test("a pattern hides no user, but makes what-can incomplete", async () => {
  const w = await newsroom();
  const model = await w.model("paths", PATHS);
  await w.permission("files", { userIds: [w.ana.id], resources: ["files/*"], modelId: model.id });
  expect(await w.who("resource=files/1&action=read")).toMatchObject({ data: ["acme/ana"], data2: { complete: true } });
  expect((await w.what("ana")).data2).toEqual({
    complete: false,
    gaps: [expect.stringContaining("paths matches by pattern")],
  });
});

test("a model that reads attributes makes both lists incomplete", async () => {
  const w = await newsroom();
  const model = await w.model("owners", modelText({ m: "r.obj.Owner == r.sub && r.act == p.act" }));
  await w.permission("own", { userIds: [w.ana.id], modelId: model.id });
  const data2 = { complete: false, gaps: [expect.stringContaining("owners reads attributes")] };
  expect(await w.who()).toMatchObject({ data: ["acme/ana", "acme/bob"], data2 });
  expect(await w.what("ana")).toMatchObject({ data2 });
});

test("the export says first that it is incomplete, and keeps formulas as text", async () => {
  const w = await newsroom();
  await w.permission("sum", { userIds: [w.ana.id], resources: ["=1+1"] });
  await w.permission("north", { userIds: [w.bob.id], resources: ["=1+1"], scopes: ["north"] });
  const reach = await listWhoCan(w.ctx, system, w.org.id, { resource: "=1+1", action: "read", scope: "" });
  let file = "";
  for await (const piece of reachCsv(reach)) file += piece;
  expect(file.trim().split("\r\n").slice(1)).toEqual([
    expect.stringContaining("Incomplete: This is also granted within scopes"),
    `"acme/ana","'=1+1","read",,"acme/sum",,"${reach.revision}",`,
  ]);
});

test.each([
  [1, []],
  [3, [expect.stringContaining("kept changing")]],
])("a list never mixes revisions (%i changes while it is made)", async (changes, gaps) => {
  const w = await policyWorld();
  let left = changes;
  const read = async (...args) => {
    const result = await w.ctx.policies.read(...args);
    if (result.survey && left-- > 0) await w.role(`role-${left}`);
    return result;
  };
  const reach = await runSurvey({ ...w.ctx, policies: { read } }, w.org.id, (policy) => ({
    gaps: new Set(),
    *steps() {
      yield { resource: String(policy.revision) };
    },
  }));
  expect(reach.gaps).toEqual(gaps);
  expect(reach.access).toEqual(gaps.length > 0 ? [] : [{ resource: String(reach.revision) }]);
});
