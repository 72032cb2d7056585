import { sql } from "drizzle-orm";
import { expect, onTestFinished, test, vi } from "vitest";
import { decisionLog } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { decide } from "@/lib/policies/decide";
import { prune } from "@/lib/schedules/prune";
import { settingsOf } from "@/lib/schedules/registry";
import { eventually } from "@/test/jobs";
import { policyWorld } from "@/test/policy";
import { MOST_ENTRIES } from "./buffer";
import { decisionLogWriter } from "./service";
import { writeEntries } from "./write-entries";

const READ = ["acme/ana", "report", "read"];
const WRITE = ["acme/ana", "report", "write"];

async function logWorld(settings?) {
  const w = await policyWorld();
  await w.permission("reading", { userIds: [(await w.user("ana")).id] });
  const set = (body) => w.call(w.app, "/api/update-decision-log?owner=acme", body);
  if (settings) await set(settings);
  async function log(query = "") {
    await writeEntries(w.ctx);
    return w.call(w.app, `/api/get-decision-log?owner=acme${query}`);
  }
  return { ...w, set, log };
}

test("nothing is logged until an organization asks, or after it stops", async () => {
  const w = await logWorld();
  await w.enforce(WRITE);
  expect(await w.log()).toMatchObject({ data: [], data2: { mode: "off" } });

  await w.set({ mode: "all" });
  await w.enforce(READ);
  await w.set({ mode: "off" });
  await w.enforce(WRITE);
  expect((await w.log()).data).toMatchObject([{ request: READ, allowed: true }]);
  expect((await w.events()).filter(({ event }) => event === "update-decision-log")).toHaveLength(2);
});

test("denials are logged, from batches too, with what it takes to ask again", async () => {
  const w = await logWorld({ mode: "denials" });
  const odd = ["nul\0", "lone\ud800\n", { level: 3 }];
  await w.enforce(READ);
  await w.enforce(WRITE, "permissionId=acme/reading");
  await w.call(w.app, "/api/batch-enforce?owner=acme", [READ, odd]);
  expect(await w.ctx.db.$count(decisionLog)).toBe(0);

  expect((await w.log()).data).toMatchObject([
    { request: odd, selector: { owner: "acme" }, allowed: false },
    { request: WRITE, selector: { permissionId: "acme/reading" }, caller: expect.stringContaining("shop") },
  ]);
  expect((await w.log("&q=WRITE")).data).toMatchObject([{ request: WRITE }]);
  expect((await w.log("&answer=allowed")).data).toEqual([]);
});

test("a sample keeps its share", async () => {
  const w = await logWorld({ mode: "all", samplePercent: 25 });
  let draw = 0;
  const random = vi.spyOn(Math, "random").mockImplementation(() => (draw++ % 20) / 20);
  onTestFinished(() => random.mockRestore());
  await w.call(w.app, "/api/batch-enforce?owner=acme", Array(40).fill(READ));
  random.mockRestore();
  expect(await w.log()).toMatchObject({ data: { length: 10 }, data2: { dropped: 0 } });
});

test.each([{ mode: "on" }, { samplePercent: 0 }, { samplePercent: 101 }, { sample: 5 }])(
  "%j is refused",
  async (body) => {
    expect(await (await logWorld()).set(body)).toMatchObject({ code: "input.invalid" });
  },
);

test("what finds no room is dropped and counted, and still answered", async () => {
  const w = await logWorld({ mode: "all" });
  expect(await w.allows(["acme/ana", "x".repeat(20_000), "read"])).toBe(false);
  const log = w.ctx.decisionLog.of(w.org.id);
  for (let n = 0; n < MOST_ENTRIES + 2; n++) log.note(system, { kind: "all" }, WRITE, false, 1);
  expect(await w.allows(READ)).toBe(true);
  expect((await w.log()).data2.dropped).toBe(4);
  expect(await w.ctx.db.$count(decisionLog)).toBe(MOST_ENTRIES);
});

test("entries that the database refuses are counted", async () => {
  const w = await logWorld({ mode: "all" });
  await w.ctx.db.execute(sql`alter table decision_log add check (false)`);
  expect(await w.allows(READ)).toBe(true);
  expect(await w.log()).toMatchObject({ data: [], data2: { dropped: 1 } });
});

test("a deleted organization's entries go with it, written or waiting", async () => {
  const w = await logWorld({ mode: "all" });
  await w.enforce(READ);
  expect((await w.log()).data).toHaveLength(1);
  await w.enforce(WRITE);
  await deleteOrganization(w.ctx, system, w.org.id);
  await writeEntries(w.ctx);
  expect(await w.ctx.db.$count(decisionLog)).toBe(0);
});

test("another node hears of the setting and writes its own entries, which are pruned after a week", async () => {
  const w = await logWorld();
  const { ctx, run } = await w.addNode();
  await run(decisionLogWriter);
  await w.set({ mode: "denials" });
  await eventually(() => ctx.decisionLog.of(w.org.id));
  await decide(ctx, system, { selector: { kind: "all", orgName: "acme" } }, WRITE);
  await eventually(async () => (await ctx.db.$count(decisionLog)) === 1);

  const pruned = () => prune.run(w.ctx, settingsOf("prune", {}), new AbortController().signal);
  expect(await pruned()).toBe("Nothing was old enough.");
  w.advance(8 * 86_400_000);
  expect(await pruned()).toBe("Removed 1 logged decision.");
});
