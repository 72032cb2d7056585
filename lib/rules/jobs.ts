import { z } from "zod";
import type { Database } from "@/db/connect";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getFile, saveFile } from "@/lib/job-runs/files";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { importRules } from "./import-rules";
import { readableSet } from "./open-rule-set";
import { exportRules } from "./read-rules";
import { ruleImport, type ImportReport, type RuleImport } from "./schemas";

export const importRulesJob = defineJob({
  name: "import-rules",
  input: ruleImport,
  upload: { resource: "rule-set", action: "update" },
  async run(ctx, actor, input, report) {
    const file = await getFile(ctx, actor, input.fileId);
    async function* read(db: Database): AsyncGenerator<Buffer> {
      yield* file.read({ db, onRead: (done) => report({ done, total: file.size, step: "Checking the rules" }) });
      report({ done: file.size, step: input.dryRun ? "Comparing with the set" : "Writing the rules" });
    }
    const result = await importRules(ctx, actor, input.ruleSetId, read, input);
    const summary = input.dryRun ? "The preview is ready." : "The rules are imported.";
    return { summary, data: { input, result } satisfies ImportReport };
  },
});

export const exportRulesJob = defineJob({
  name: "export-rules",
  input: z.object({ ruleSetId: z.string() }),
  async run(ctx, actor, { ruleSetId }, report) {
    const set = await readableSet(ctx, actor, ruleSetId);
    async function* reported(parts: AsyncIterable<string>): AsyncGenerator<string> {
      let done = 0;
      for await (const part of parts) {
        report({ done: (done += part.length), step: "Writing the file" });
        yield part;
      }
    }
    const id = await exportRules(ctx, actor, set.id, (parts) => saveFile(ctx, actor, reported(parts)));
    return { summary: "The file is ready.", file: { id, name: `${set.name}.csv` } };
  },
});

export async function startRuleImport(ctx: Context, actor: Actor, input: RuleImport): Promise<string> {
  const { orgId } = await readableSet(ctx, actor, input.ruleSetId);
  authorize(ctx, actor, orgId, "rule-set", "update");
  return startJob(ctx, actor, orgId, importRulesJob, input);
}

export async function startRuleExport(ctx: Context, actor: Actor, ruleSetId: string): Promise<string> {
  const { orgId } = await readableSet(ctx, actor, ruleSetId);
  return startJob(ctx, actor, orgId, exportRulesJob, { ruleSetId });
}
