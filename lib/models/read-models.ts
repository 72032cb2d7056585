import { and, eq, ne } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { models, permissions, ruleSets, type Model } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Option, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";
import { inspectModel } from "./inspect-model";
import type { ModelReport } from "./schemas";

export type { Model };

interface ModelWithFile extends Model {
  /** Why a static model's files were last refused. Null while they are good. */
  fileProblem: string | null;
}

export interface ModelDetails extends ModelWithFile {
  uses: ModelUses;
}

export interface ListedModel extends ModelWithFile {
  ruleSetCount: number;
  permissionCount: number;
}

export interface ModelUses {
  ruleSets: Reference[];
  permissions: Reference[];
}

const missing = (): Refusal => new Refusal("model.not_found");

/** A file's problem is kept on the static rule set of the same name, so this joins one row at most. */
const troubledSet = and(eq(ruleSets.modelId, models.id), eq(ruleSets.name, models.name), ne(ruleSets.fileProblem, ""));

export async function getModel(ctx: Context, actor: Actor, id: string): Promise<ModelDetails> {
  const [row] = await ctx.db
    .select({ model: models, fileProblem: ruleSets.fileProblem })
    .from(models)
    .leftJoin(ruleSets, troubledSet)
    .where(eq(models.id, id));
  const model = authorizeRow(ctx, actor, row?.model, "model", "read", missing);
  return { ...model, fileProblem: row?.fileProblem ?? null, uses: await readUses(ctx.db, id) };
}

/** Checks text that is not saved yet. */
export function inspectDraft(ctx: Context, actor: Actor, orgId: string, text: string): ModelReport {
  authorize(ctx, actor, orgId, "model", "read");
  return inspectModel(text);
}

export async function getModelByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<Model> {
  authorize(ctx, actor, orgId, "model", "read");
  const [model] = await ctx.db
    .select()
    .from(models)
    .where(and(eq(models.orgId, orgId), eq(models.name, name)));
  if (!model) throw missing();
  return model;
}

export async function listModels(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<ListedModel>> {
  authorize(ctx, actor, orgId, "model", "read");
  const { name, displayName, description, createdAt } = models;
  const where = and(eq(models.orgId, orgId), matching(query, { name, displayName, description }));
  const select = ctx.db
    .select({
      model: models,
      fileProblem: ruleSets.fileProblem,
      ruleSetCount: ctx.db.$count(ruleSets, eq(ruleSets.modelId, models.id)),
      permissionCount: ctx.db.$count(permissions, eq(permissions.modelId, models.id)),
    })
    .from(models)
    .leftJoin(ruleSets, troubledSet);
  const listing = { table: models, where, sort: { name, displayName, createdAt }, newest: createdAt };
  const page = await readPage(ctx.db, select.$dynamic(), listing, query);
  return { ...page, rows: page.rows.map(({ model, ...rest }) => ({ ...model, ...rest })) };
}

/** Suggestions for a picker. */
export async function searchModels(ctx: Context, actor: Actor, orgId: string, q: string): Promise<Option[]> {
  const { rows } = await listModels(ctx, actor, orgId, { q, page: 1, pageSize: 20, sort: "name" });
  return rows.map(({ id, name, displayName }) => ({ id, label: name, hint: displayName }));
}

export async function readUses(db: Database, modelId: string): Promise<ModelUses> {
  const among = (table: typeof ruleSets | typeof permissions) =>
    db.select({ id: table.id, name: table.name }).from(table).where(eq(table.modelId, modelId)).orderBy(table.name);
  return { ruleSets: await among(ruleSets), permissions: await among(permissions) };
}

/** The model that a rule set or permission names. Its text cannot change until the transaction ends. */
export async function holdModel(tx: Database, orgId: string, modelId: string): Promise<Model> {
  const [model] = await tx
    .select()
    .from(models)
    .where(and(eq(models.id, modelId), eq(models.orgId, orgId)))
    .for("share");
  if (model) return model;
  const message = "The chosen model was deleted, or is not in this organization. Choose again.";
  throw new Refusal("reference.unknown", { field: "modelId", message });
}

/** Authorizes a write, and keeps rules and permissions from being written under the model until it ends. */
export async function lockModel(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: "update" | "delete",
): Promise<Model> {
  const [row] = await tx.select().from(models).where(eq(models.id, id)).for("no key update");
  const model = authorizeRow(ctx, actor, row, "model", action, missing);
  if (model.static) throw new Refusal("model.static");
  return model;
}
