import { expect, test } from "vitest";
import { modelText, policyWorld } from "@/test/policy";

const MODEL = modelText({ m: 'g(r.sub, p.sub) && r.obj == p.obj && regexMatch(r.act, p.act) || r.sub == "root"' });
const POLICY = "p, staff, wiki, (read)|(write)\ng, ana, staff";
const url = (args) => `/api/run-casbin-command?language=go&args=${encodeURIComponent(JSON.stringify(args))}`;

test("commands print what Casbin's tools print, for administrators only", async () => {
  const w = await policyWorld();
  const run = (...args) => w.call(w.app, url(args));
  const ask = ["-m", MODEL, "-p", POLICY, "ana", "wiki"];
  expect((await run("-v")).data).toMatch(/^gatehouse \d/);
  expect((await run("enforce", ...ask, "read")).data).toBe('{"allow":true,"explain":[]}\n');
  expect((await run("enforceEx", ...ask, "purge")).data).toBe('{"allow":false,"explain":[]}\n');
  for (const lineBreak of ["\n", "|", "\\n"]) {
    const { data } = await run("enforceEx", ...ask.map((arg) => arg.replaceAll("\n", lineBreak)), "write");
    expect(JSON.parse(data)).toEqual({ allow: true, explain: ["staff", "wiki", "(read)|(write)"] });
  }

  const refused = [
    [["addPolicy"], /enforceEx/],
    [{ a: 1 }, /JSON array/],
    [["enforce", "-p", POLICY], /with -m/],
    [["enforce", "-m", "db/console-model.conf", "-p", POLICY], /model's text, line 1/],
    [["enforce", ...ask], /3 values/],
  ];
  for (const [args, message] of refused) {
    expect(await w.call(w.app, url(args))).toMatchObject({ http: 400, msg: expect.stringMatching(message) });
  }
  const others = [
    await w.addApp(w.org, "reader", { apiAccess: "decide" }),
    await w.addUser(w.org, "editor", { roles: ["policy-editor"] }),
  ];
  for (const who of others) expect((await w.call(who, url(["-v"]))).http).toBe(403);
});

test("an output is kept for five minutes", async () => {
  const w = await policyWorld();
  const version = async () => (await w.call(w.app, url(["-v"]))).data;
  const real = await version();
  w.ctx.commandOutputs.set([...w.ctx.commandOutputs.keys()][0], "kept");
  w.advance(290_000);
  expect(await version()).toBe("kept");
  w.advance(11_000);
  expect(await version()).toBe(real);
});
