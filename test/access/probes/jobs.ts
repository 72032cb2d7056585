import { system } from "@/lib/access/actor";
import { runJob } from "@/lib/job-runs/run-job";
import { exportRulesJob, startRuleExport } from "@/lib/rules/jobs";
import { addRuleSet } from "../../rules";
import type { RouteProbe } from "../probe";

const finishedExport: RouteProbe = async ({ ctx, org, fresh }) => {
  const set = await addRuleSet(ctx, org, fresh(), { csv: "p, target, report, read" });
  const id = await startRuleExport(ctx, system, set.id);
  await runJob(ctx, exportRulesJob, id, new AbortController().signal);
  return { query: { id } };
};

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-job": finishedExport,
  "GET /api/watch-job": finishedExport,
  "GET /api/download-job-file": finishedExport,
  "POST /api/upload-job-file": async ({ org }) => ({
    query: { job: "import-rules", owner: org.name },
    body: "p, ana, report, read",
    headers: { "content-type": "text/csv" },
  }),
};
