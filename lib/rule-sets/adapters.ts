import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { adapters, ruleSets, type Adapter } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { AdapterPatch, NewAdapter } from "./schemas";

export type { Adapter };

const missing = (): Refusal => new Refusal("adapter.not_found");

const conflicts = {
  adapters_name: () => new Refusal("adapter.name_taken", { field: "name" }),
  adapters_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

async function lock(ctx: Context, actor: Actor, tx: Database, id: string, action: Action): Promise<Adapter> {
  const [adapter] = await tx.select().from(adapters).where(eq(adapters.id, id)).for("no key update");
  return authorizeRow(ctx, actor, adapter, "rule-set", action, missing);
}

export async function getAdapterByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<Adapter> {
  authorize(ctx, actor, orgId, "rule-set", "read");
  const [adapter] = await ctx.db
    .select()
    .from(adapters)
    .where(and(eq(adapters.orgId, orgId), eq(adapters.name, name)));
  if (!adapter) throw missing();
  return adapter;
}

export async function listAdapters(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<Adapter>> {
  authorize(ctx, actor, orgId, "rule-set", "read");
  const { name, createdAt } = adapters;
  const where = and(eq(adapters.orgId, orgId), matching(query, { name }));
  const listing = { table: adapters, where, sort: { name, createdAt }, newest: createdAt };
  return readPage(ctx.db, ctx.db.select().from(adapters).$dynamic(), listing, query);
}

export async function createAdapter(ctx: Context, actor: Actor, input: NewAdapter): Promise<Adapter> {
  authorize(ctx, actor, input.orgId, "rule-set", "create");
  return change(ctx, actor, async (tx, record) => {
    const adapter = only(await onViolation(tx.insert(adapters).values(input).returning(), conflicts));
    record("add-adapter", { object: adapter, after: adapter });
    return adapter;
  });
}

/** Resolves to whether anything changed. */
export async function updateAdapter(ctx: Context, actor: Actor, id: string, patch: AdapterPatch): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, actor, tx, id, "update");
    const fields = edits(before, patch);
    if (!fields) return false;
    const update = tx
      .update(adapters)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(adapters.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    record("update-adapter", { object: after, before, after });
    // The adapter's name is part of the label that its rule set's decisions carry.
    for (const object of await tx.select().from(ruleSets).where(eq(ruleSets.adapterId, id))) {
      record("update-enforcer", { object, before: { adapter: before.name }, after: { adapter: after.name } });
    }
    return true;
  });
}

export async function deleteAdapter(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, actor, tx, id, "delete");
    const [user] = await tx.select({ name: ruleSets.name }).from(ruleSets).where(eq(ruleSets.adapterId, id));
    if (user) {
      const message = `The enforcer ${user.name} uses this adapter. Delete it, or give it another adapter, first.`;
      throw new Refusal("adapter.in_use", { message });
    }
    await tx.delete(adapters).where(eq(adapters.id, id));
    record("delete-adapter", { object: before, before });
  });
}
