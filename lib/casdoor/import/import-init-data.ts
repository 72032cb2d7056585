import { sql, TransactionRollbackError } from "drizzle-orm";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import type { FileSource } from "@/lib/engine/policy-file";
import { importGroups, importModels, importRoles, permissionImporter } from "./access";
import { applicationImporter } from "./applications";
import { importCerts } from "./certs";
import { importEnforcers } from "./enforcers";
import { invitationImporter } from "./invitations";
import { importLinks } from "./links";
import { importOrganizations } from "./organizations";
import { hashPasswords } from "./passwords";
import { readPeople, type Person } from "./people";
import { importProviders } from "./providers";
import { putObjects } from "./put-object";
import { readSections } from "./read-file";
import { Reporter, type ImportProgress, type ImportReport } from "./report";
import { readApplied, rowKey, writeApplied, type Run } from "./run";
import { countRows, sortSections } from "./sections";
import { importUsers, recordUsers } from "./users";
import { webhookImporter } from "./webhooks";

export interface ImportOptions {
  /** Does all the work and then undoes it, so the report is that of a real run. */
  dryRun?: boolean;
  /** Applies only the rows that no earlier start has, and changes nothing that exists. */
  atStart?: boolean;
  /** Called often, and from inside the import's transaction. */
  progress?: (progress: ImportProgress) => void;
}

/** Each step finds what it refers to already there. */
async function importAll(run: Run, people: Person[]): Promise<void> {
  await importOrganizations(run);
  await importCerts(run);
  await importProviders(run);
  await importGroups(run);
  const placed = await importUsers(run, people);
  recordUsers(run, placed);
  await importLinks(run, placed);
  await importModels(run);
  await importRoles(run);
  await putObjects(run, applicationImporter);
  await putObjects(run, permissionImporter);
  await importEnforcers(run);
  await putObjects(run, invitationImporter);
  await putObjects(run, webhookImporter);
  for (const link of run.later) await link();
  await writeApplied(run);
}

/** Imports Casdoor's init_data.json, all or nothing. It deletes nothing, and changes nothing when repeated. */
export async function importInitData(
  ctx: Context,
  actor: Actor,
  file: FileSource,
  { dryRun = false, atStart = false, progress }: ImportOptions = {},
): Promise<ImportReport> {
  authorize(ctx, actor, null, "organization", "create");
  const reporter = new Reporter(dryRun);
  const data = sortSections(await readSections(file), reporter);
  const people = readPeople(data.users, reporter);
  const start = atStart ? { applied: await readApplied(ctx), untouched: new Set<string>() } : undefined;

  if (!ctx.config.iam) {
    const due = people.filter(({ label }) => !start?.applied.has(rowKey("users", label)));
    await hashPasswords(ctx, due, data.organizations, {
      dryRun,
      progress: (done, total) => progress?.({ section: "passwords", done, total }),
    });
  } else if (people.some(({ credential }) => credential.password)) {
    reporter.add("users", "", "warning", "No password is imported, because people sign in at IAM_URL.");
  }

  const total = countRows(data);
  let done = 0;
  function advance(section: string, rows = 1): void {
    if (rows > 0) progress?.({ section, done: Math.min((done += rows), total), total });
  }
  try {
    await change(ctx, actor, async (tx, record) => {
      // Nodes that start together take turns, and each sees what the one before it did.
      await tx.execute(sql`select pg_advisory_xact_lock(hashtext('gatehouse.import'))`);
      const within = { ...ctx, db: tx, enclosingChange: record };
      const shared = { ctx: within, actor, record, data, reporter, start, advance };
      await importAll({ ...shared, orgIds: new Map(), met: new Map(), later: [] }, people);
      if (dryRun) throw new TransactionRollbackError();
    });
  } catch (error) {
    if (!(error instanceof TransactionRollbackError)) throw asRefusal(error) ?? error;
  }
  return reporter.report;
}
