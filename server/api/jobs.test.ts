import { randomBytes } from "node:crypto";
import { eq, sql } from "drizzle-orm";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { consoleGrants, jobFileChunks, jobRuns, jobWorkers, users } from "@/db/schema";
import { pruneJobs } from "@/lib/job-runs/expiry";
import { getFile, saveFile } from "@/lib/job-runs/files";
import { defineJob } from "@/lib/job-runs/job";
import { runJob } from "@/lib/job-runs/run-job";
import { hasEnded, UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";
import { startJob } from "@/lib/job-runs/start-job";
import { beat } from "@/lib/jobs/heartbeat";
import { jobsLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { startRuleExport, startRuleImport } from "@/lib/rules/jobs";
import { testInstance } from "@/test/instance";
import { eventually } from "@/test/jobs";
import { addRuleSet } from "@/test/rules";
import { listen } from "../listen";

const laneOf = (job) => worker({ name: "test", concurrency: 1, tasks: [job.task] });
const jobOf = (run, more = {}) => defineJob({ name: "test", input: z.object({}), run, ...more });

async function setUp() {
  const instance = await testInstance();
  const org = await instance.addOrg("acme");
  const ana = await instance.addUser(org, "ana", { roles: ["policy-editor"] });
  const get = (id, who = ana) => instance.call(who, `/api/get-job?id=${id}`);
  return {
    ...instance,
    org,
    ana,
    get,
    other: await instance.addNode(),
    start: (job) => startJob(instance.ctx, ana.actor, org.id, job, {}),
    ended: (id, who = ana) => eventually(() => get(id, who).then(({ data }) => hasEnded(data) && data)),
    upload: (body, headers = {}) =>
      instance.call(ana, "/api/upload-job-file?job=import-rules&owner=acme", body, {
        headers: { "content-type": "text/csv", ...headers },
      }),
  };
}

/** A job that reports half of its work, and then waits. Each run adds the function that lets it finish. */
function halting(more = {}) {
  const finish = [];
  const job = jobOf(async (_ctx, actor, _input, report) => {
    report({ done: 1, total: 2 });
    const summary = await new Promise((resolve) => finish.push(resolve));
    report({ done: 2, total: 2 });
    return { summary, data: actor.name };
  }, more);
  onTestFinished(() => finish.forEach((resolve) => resolve("")));
  return { job, finish };
}

/** Serves a node on a real port, and watches a job there. */
async function watch({ api }, who, id) {
  const stop = await listen(api, { host: "127.0.0.1", port: 0 });
  const response = await fetch(`http://127.0.0.1:${api.server.address().port}/api/watch-job?id=${id}`, who);
  const seen = [];
  async function read() {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      for (const [, data] of text.matchAll(/^data: (.*)$/gm)) seen.push(JSON.parse(data));
    }
  }
  return { seen, closed: read(), stop };
}

test("a stream lets its node stop, and another node takes it up where the job is", async () => {
  const { ana, other, start, run, addNode } = await setUp();
  const { job, finish } = halting();
  const id = await start(job);
  const first = await watch(other, ana, id);
  await eventually(() => first.seen.length > 0);
  await run(laneOf(job));
  await eventually(() => first.seen.at(-1).progress);
  expect(first.seen[0].state).toBe("queued");

  // Had the stream waited to be cut off, reading it would fail.
  await Promise.all([first.stop(), first.closed]);

  const second = await watch(await addNode(), ana, id);
  await eventually(() => second.seen.length > 0);
  expect(second.seen[0]).toMatchObject({ state: "running", progress: { done: 1, total: 2 } });
  finish[0]("All done.");
  await second.closed;
  expect(second.seen.at(-1)).toMatchObject({ state: "done", result: { summary: "All done.", data: "acme/ana" } });
  await second.stop();
});

describe("files", () => {
  test("rules uploaded to one node are imported and exported by another", async () => {
    const { ctx, org, ana, other, call, upload, ended, events } = await setUp();
    await other.run(worker(jobsLane));
    const { id: ruleSetId } = await addRuleSet(ctx, org, "shop");
    const imported = async (csv) => {
      const { data: fileId } = await upload(csv);
      return ended(await startRuleImport(ctx, ana.actor, { ruleSetId, fileId, mode: "add", dryRun: false }));
    };

    expect((await imported("p, ana, cart, read\np, ana\n")).error.message).toContain("Line 2");
    expect((await imported("p, 测试, till, read\n")).result.data.result.added).toBe(1);
    expect((await events()).at(-1)).toMatchObject({ actorName: "acme/ana", objectId: ruleSetId });

    const { id } = await ended(await startRuleExport(ctx, ana.actor, ruleSetId));
    const { response } = await call(ana, `/api/download-job-file?id=${id}`);
    expect(response.headers["content-disposition"]).toContain("shop.csv");
    expect(response.body.trim()).toMatch(/^p, ?测试, ?till, ?read$/);
  });

  test("a file is encrypted, its owner's alone, and gone after two hours", async () => {
    const { ctx, org, ana, other, addUser, advance } = await setUp();
    const parts = [Buffer.from("a password"), randomBytes(600_000), randomBytes(600_000), randomBytes(7)];
    const id = await saveFile(ctx, ana.actor, parts);
    const file = await getFile(other.ctx, ana.actor, id);
    const read = [];
    for await (const chunk of file.read()) read.push(chunk);
    expect(Buffer.concat(read).equals(Buffer.concat(parts))).toBe(true);
    const stored = await ctx.db.select().from(jobFileChunks);
    expect(stored.map(({ sealedBytes }) => sealedBytes.includes("a password"))).toEqual([false, false, false]);

    const bo = await addUser(org, "bo", { roles: ["admin"] });
    await expect(getFile(ctx, bo.actor, id)).rejects.toMatchObject({ code: "job.file_gone" });
    advance(2 * 3_600_000);
    await expect(getFile(ctx, ana.actor, id)).rejects.toMatchObject({ code: "job.file_gone" });
    expect(await pruneJobs(ctx)).toBe(1);
    await expect(file.read().next()).rejects.toMatchObject({ code: "job.file_gone" });
  });

  test("an upload that is too large is refused, and leaves nothing", async () => {
    const { ctx, upload } = await setUp();
    expect(await upload("p", { "content-length": String(UPLOAD_BYTES_LIMIT + 1) })).toMatchObject({ http: 413 });
    expect((await ctx.pool.query("select from job_files")).rowCount).toBe(0);
  });
});

describe("rights", () => {
  test.each([
    ["lost their role", (db, id) => db.delete(consoleGrants).where(eq(consoleGrants.userId, id)), "access.denied"],
    ["was disabled", (db, id) => db.update(users).set({ disabled: true }).where(eq(users.id, id)), "job.starter_gone"],
  ])("a job fails when its starter %s before it ran", async (_, revoke, code) => {
    const { ctx, org, ana, other, addUser, ended } = await setUp();
    const id = await startRuleExport(ctx, ana.actor, (await addRuleSet(ctx, org, "shop")).id);
    await revoke(ctx.db, ana.id);
    await other.run(worker(jobsLane));
    expect((await ended(id, await addUser(org, "root", { roles: ["owner"] }))).error.code).toBe(code);
  });

  test("a result is not for a colleague, nor for a starter who has lost their role", async () => {
    const { ctx, org, ana, addUser, start, get } = await setUp();
    const id = await start(jobOf(async () => ({ summary: "" })));
    expect((await get(id)).data.state).toBe("queued");
    expect((await get(id, await addUser(org, "bo", { roles: ["admin"] }))).http).toBe(403);
    await ctx.db.update(consoleGrants).set({ role: "user-manager" }).where(eq(consoleGrants.userId, ana.id));
    expect((await get(id)).http).toBe(403);
  });
});

describe("interruptions", () => {
  test.each([
    ["starts again", false, { state: "done", result: { summary: "second" } }],
    ["fails if it may run only once", true, { state: "failed", error: { code: "job.interrupted" } }],
  ])("a job whose worker fell silent %s", async (_, once, outcome) => {
    const { ctx, other, run, start, ended, get } = await setUp();
    const { job, finish } = halting({ once });
    const id = await start(job);
    const silent = await run(laneOf(job));
    await eventually(() => finish[0]);
    await ctx.db.update(jobWorkers).set({ seenAt: sql`now() - interval '5 minutes'` });
    await beat(ctx.db, "another pool");
    await other.run(laneOf(job));
    if (!once) (await eventually(() => finish[1]))("second");
    expect(await ended(id)).toMatchObject(outcome);

    finish[0]("first");
    await silent.stop();
    expect((await get(id)).data).toMatchObject(outcome);
  });

  test("a job that three workers died of is not run again", async () => {
    const { ctx, run, start, ended } = await setUp();
    const job = jobOf(async () => ({ summary: "Ran." }));
    const id = await start(job);
    await ctx.db.update(jobRuns).set({ state: "running", attempts: 3 });
    await run(laneOf(job));
    expect((await ended(id)).error.code).toBe("job.interrupted");
  });

  test("a stopping node hands its job back at the next report", async () => {
    const { ctx, start, get } = await setUp();
    const { job } = halting();
    const id = await start(job);
    await expect(runJob(ctx, job, id, AbortSignal.abort())).rejects.toThrow("aborted");
    expect((await get(id)).data.state).toBe("queued");
  });

  test("a bug's details go to the log, and not to the browser", async () => {
    const { run, start, ended, logged } = await setUp();
    const job = jobOf(() => Promise.reject(new Error("an inner detail")));
    await run(laneOf(job));
    const { id, error } = await ended(await start(job));
    expect(error.message).toBe(`Something went wrong on the server. Look for ${id} in its log.`);
    expect(logged.find((line) => line.includes(id))).toContain("an inner detail");
  });
});
