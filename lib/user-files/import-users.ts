import { buffer } from "node:stream/consumers";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import { Pace } from "@/lib/engine";
import { getFile, saveFile } from "@/lib/job-runs/files";
import { defineJob, type Report } from "@/lib/job-runs/job";
import type { JobResult } from "@/lib/job-runs/schemas";
import { startJob } from "@/lib/job-runs/start-job";
import { guessMapping, mappingProblem } from "./columns";
import { personImporter } from "./import-person";
import { readPerson } from "./read-person";
import { readTable } from "./read-table";
import { describeColumns, describeRow, problemFile, summarize, type Failure } from "./report";
import { limits, userImport, type ImportReport, type Outcome, type UserImport } from "./schemas";
import { unreadable } from "./table";

const ROWS_SHOWN = 10;
const PROBLEMS_SHOWN = 20;

/** Each row stands or falls alone. A second run finds the first one's users there, so an interruption does no harm. */
export async function importUsers(
  ctx: Context,
  actor: Actor,
  input: UserImport,
  report: Report,
): Promise<JobResult<ImportReport>> {
  authorize(ctx, actor, input.orgId, "user", "create");
  const file = await getFile(ctx, actor, input.fileId);
  if (file.size > limits.fileMegabytes * 1024 ** 2) {
    throw unreadable(`The file is larger than ${limits.fileMegabytes} MB. Import it in parts.`);
  }
  report({ done: 0, step: "Reading the file" });
  const table = await readTable(ctx.config.packageRoot, await buffer(file.read()));
  const { sheet, headers, rows } = table;
  const mapping = input.mapping ?? guessMapping(headers, rows[0]?.cells ?? []);
  const data: ImportReport = {
    input: { ...input, mapping },
    sheet,
    columns: describeColumns(table, mapping),
    mappingProblem: mappingProblem(mapping, headers),
    counts: { add: 0, update: 0, skip: 0, fail: 0 },
    rows: [],
  };
  if (data.mappingProblem) {
    if (input.dryRun) return { summary: data.mappingProblem, data };
    throw unreadable(data.mappingProblem);
  }

  const importPerson = await personImporter(ctx, actor, input);
  const failures: Failure[] = [];
  const pace = new Pace();
  for (const [done, row] of rows.entries()) {
    report({ done, total: rows.length, step: input.dryRun ? "Checking the rows" : "Importing the users" });
    if (pace.due) await pace.rest();
    let outcome: Outcome = "fail";
    let problem: string | undefined;
    try {
      outcome = await importPerson(readPerson(headers, mapping, row.cells), row.number);
    } catch (error) {
      problem = asRefusal(error)?.message;
      if (problem === undefined) throw error;
      failures.push({ row, problem });
    }
    data.counts[outcome]++;
    const shown = problem ? failures.length <= PROBLEMS_SHOWN : input.dryRun && done < ROWS_SHOWN;
    if (shown) data.rows.push({ ...describeRow(row, mapping), outcome, problem });
  }

  const result = { summary: summarize(data), data };
  if (failures.length === 0) return result;
  const id = await saveFile(ctx, actor, problemFile(headers, mapping, failures));
  return { ...result, file: { id, name: "users-with-problems.csv" } };
}

export const importUsersJob = defineJob({
  name: "import-users",
  input: userImport,
  upload: { resource: "user", action: "create" },
  run: importUsers,
});

/** Returns the job's id. */
export async function startUserImport(ctx: Context, actor: Actor, input: UserImport): Promise<string> {
  authorize(ctx, actor, input.orgId, "user", "create");
  return startJob(ctx, actor, input.orgId, importUsersJob, input);
}
