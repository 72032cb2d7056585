import { expect, test } from "vitest";
import { getJob } from "@/lib/job-runs/read-job";
import { jobsLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { testInstance } from "@/test/instance";
import { drained } from "@/test/jobs";
import { startAuditExport } from "./export-audit";

test("an export runs as a job, and ends on a file of the filtered events", async () => {
  const { ctx, call, run, addOrg, addUser } = await testInstance();
  const acme = await addOrg("acme");
  const ana = await addUser(acme, "ana", { roles: ["admin"] });
  await call(ana, "/api/add-role", { owner: "acme", name: "editors" });
  await call(ana, "/api/add-group", { owner: "acme", name: "sales" });

  const id = await startAuditExport(ctx, ana.actor, { orgId: acme.id, q: "", kind: "role" });
  await run(worker(jobsLane));
  await drained(ctx);
  expect((await getJob(ctx, ana.actor, id)).result.summary).toBe("The file holds 1 event.");
  const { response } = await call(ana, `/api/download-job-file?id=${id}`);
  expect(response.body.trim().split("\n")).toEqual([
    expect.stringContaining("id,at,event"),
    expect.stringMatching(/"add-role".*"acme\/ana".*editors/),
  ]);
});
