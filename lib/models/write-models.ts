import { eq } from "drizzle-orm";
import { models, type Model } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { checkUsesFit } from "./check-fit";
import { validModel } from "./inspect-model";
import { lockModel, readUses, type ModelUses } from "./read-models";
import type { ModelPatch, NewModel } from "./schemas";

const NAMED_USES = 5;

const conflicts = {
  models_name: () => new Refusal("model.name_taken", { field: "name" }),
  models_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

export async function createModel(ctx: Context, actor: Actor, input: NewModel): Promise<Model> {
  authorize(ctx, actor, input.orgId, "model", "create");
  validModel(input.text);
  return change(ctx, actor, async (tx, record) => {
    const model = only(await onViolation(tx.insert(models).values(input).returning(), conflicts));
    record("add-model", { object: model, after: model });
    return model;
  });
}

/** Resolves to whether anything changed. */
export async function updateModel(ctx: Context, actor: Actor, id: string, patch: ModelPatch): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockModel(ctx, actor, tx, id, "update");
    const fields = edits(before, patch);
    if (!fields) return false;
    if (fields.text !== undefined) await checkUsesFit(tx, id, validModel(fields.text));

    const update = tx
      .update(models)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(models.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    record("update-model", { object: after, before, after });
    return true;
  });
}

export async function deleteModel(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lockModel(ctx, actor, tx, id, "delete");
    checkUnused(await readUses(tx, id));
    await tx.delete(models).where(eq(models.id, id));
    record("delete-model", { object: before, before });
  });
}

function checkUnused({ ruleSets, permissions }: ModelUses): void {
  const uses = [
    ...ruleSets.map(({ name }) => `the rule set ${name}`),
    ...permissions.map(({ name }) => `the permission ${name}`),
  ];
  if (uses.length === 0) return;
  const more = uses.length > NAMED_USES ? [`${uses.length - NAMED_USES} more`] : [];
  const list = new Intl.ListFormat("en-GB").format([...uses.slice(0, NAMED_USES), ...more]);
  throw new Refusal("model.in_use", { message: `This model is used by ${list}. Delete or move what uses it first.` });
}
