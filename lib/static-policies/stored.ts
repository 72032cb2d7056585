import { and, eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { models, organizations, ruleSets, type Model, type RuleSet } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";

export interface StaticName {
  orgName: string;
  name: string;
}

/** Every static set has a static model of its name, so the models name them all. */
export function storedNames(db: Database): Promise<StaticName[]> {
  return db
    .select({ orgName: organizations.name, name: models.name })
    .from(models)
    .innerJoin(organizations, eq(organizations.id, models.orgId))
    .where(eq(models.static, true));
}

/** What has the name, static or not. Nodes take turns, so the second finds the first one's work done. */
export async function lockStored(
  tx: Database,
  { orgName, name }: StaticName,
): Promise<{ orgId?: string; set?: RuleSet; model?: Model }> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('gatehouse.static'), hashtext(${`${orgName}/${name}`}))`);
  const [org] = await tx.select().from(organizations).where(eq(organizations.name, orgName)).for("key share");
  if (!org) return {};
  const named = (table: typeof models | typeof ruleSets) => and(eq(table.orgId, org.id), eq(table.name, name));
  const [set] = await tx.select().from(ruleSets).where(named(ruleSets)).for("update");
  const [model] = await tx.select().from(models).where(named(models)).for("no key update");
  return { orgId: org.id, set, model };
}

export async function setFileProblem(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  before: RuleSet,
  fileProblem: string,
): Promise<void> {
  if (before.fileProblem === fileProblem) return;
  const fields = { fileProblem, ...nextVersion(ctx, before) };
  const after = only(await tx.update(ruleSets).set(fields).where(eq(ruleSets.id, before.id)).returning());
  record("update-enforcer", { object: after, before, after });
}
