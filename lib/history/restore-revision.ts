import { and, eq, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { models } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { onViolation } from "@/lib/database-errors";
import { checkUsesFit } from "@/lib/models/check-fit";
import { validModel } from "@/lib/models/inspect-model";
import { Refusal } from "@/lib/refusal";
import { announceRestore, type Edited } from "./announce-restore";
import { restoredFacts } from "./changed-facts";
import { objectKinds, objectTables } from "./kinds";
import { lostAdmissions } from "./lost-admissions";
import { headSince } from "./read-history";
import type { Restore } from "./schemas";
import { writeBack } from "./write-back";

// A revision agrees with itself, so only what a restore leaves alone can be in its way.
const conflicts = Object.fromEntries(
  ["models_name", "rule_sets_name", "rule_sets_adapter", "rule_sets_model", "permissions_model"].map((constraint) => [
    constraint,
    () => new Refusal("revision.blocked"),
  ]),
);

/**
 * Puts groups, roles, permissions, models and rules back as they were, as a new revision. Accounts stay as they are.
 * Resolves to the revision that the policy is then at, which is not a new one if nothing differed.
 */
export async function restoreRevision(ctx: Context, actor: Actor, input: Restore): Promise<number> {
  const { orgId, revision } = input;
  authorize(ctx, actor, orgId, "revision", "update");
  return change(ctx, actor, async (tx, record) => {
    const { revision: head, orgName } = await headSince(tx, orgId, revision);
    if (head !== (input.head ?? head)) throw new Refusal("revision.overtaken");

    await tx.execute(sql`create temporary table restoring on commit drop as ${restoredFacts(orgId, revision, head)}`);
    await tx.execute(sql`analyze restoring`);
    const { rows } = await tx.execute<{ kind: string }>(sql`select distinct kind from restoring`);
    if (rows.length > 0) {
      for (const { id, name, ...after } of await lostAdmissions(tx, orgId, sql`select * from restoring`)) {
        record("update-application", { object: { id, orgId, name }, before: {}, after });
      }
      await onViolation(writeBack(tx, orgId, ctx.now(), new Set(rows.map(({ kind }) => kind))), conflicts);
      await checkStaticModels(tx, orgId);
      await outdateForms(tx, ctx.now(), await announceRestore(tx, record, orgId));
      const object = { id: orgId, orgId, name: orgName };
      record("rollback-policy", { object, before: { revision: head }, after: { revision } });
    }
    await tx.execute(sql`drop table restoring`);
    return rows.length > 0 ? head + 1 : head;
  });
}

/** A model from a file is not restored, so the rules and permissions that are may no longer fit it. */
async function checkStaticModels(tx: Database, orgId: string): Promise<void> {
  const fromFiles = and(eq(models.orgId, orgId), eq(models.static, true));
  for (const { id, text } of await tx.select().from(models).where(fromFiles)) {
    await checkUsesFit(tx, id, validModel(text));
  }
}

/** A form that was opened before the restore must not undo it unawares. */
async function outdateForms(tx: Database, updatedAt: Date, edited: Edited[]): Promise<void> {
  for (const kind of objectKinds) {
    const ids = edited.filter((object) => object.kind === kind).map(({ id }) => id);
    if (ids.length === 0) continue;
    const table = objectTables[kind];
    await tx
      .update(table)
      .set({ version: sql`${table.version} + 1`, updatedAt })
      .where(among(table.id, ids));
  }
}
