import { and, eq } from "drizzle-orm";
import { applications, consoleGrants, decisionLog, organizations, users, type Organization } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change, type EventDetails } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { insertDefaultKey } from "@/lib/signing-keys/insert-key";
import { makeMaterial } from "@/lib/signing-keys/material";
import { lockOrganization } from "./read-organizations";
import { BUILT_IN_ORGANIZATION, type NewOrganization, type OrganizationPatch } from "./schemas";

const conflicts = { organizations_name: () => new Refusal("organization.name_taken", { field: "name" }) };

function about({ id, name }: Organization): EventDetails["object"] {
  return { id, orgId: id, name };
}

export async function createOrganization(ctx: Context, actor: Actor, input: NewOrganization): Promise<Organization> {
  authorize(ctx, actor, null, "organization", "create");
  const material = await makeMaterial(ctx, input.name);
  return change(ctx, actor, async (tx, record) => {
    const after = only(await onViolation(tx.insert(organizations).values(input).returning(), conflicts));
    await insertDefaultKey(tx, after.id, material);
    record("add-organization", { object: about(after), after });
    return after;
  });
}

/** Resolves to whether anything changed. */
export async function updateOrganization(
  ctx: Context,
  actor: Actor,
  id: string,
  patch: OrganizationPatch,
): Promise<boolean> {
  authorize(ctx, actor, id, "organization", "update");
  return change(ctx, actor, async (tx, record) => {
    const before = await lockOrganization(tx, id);
    const fields = edits(before, patch);
    if (!fields) return false;
    if (fields.name && before.name === BUILT_IN_ORGANIZATION) throw new Refusal("organization.built_in");
    if (fields.defaultApplicationId) {
      const own = and(eq(applications.id, fields.defaultApplicationId), eq(applications.orgId, id));
      if (!(await tx.$count(applications, own)))
        throw new Refusal("reference.unknown", { field: "defaultApplicationId" });
    }

    const update = tx
      .update(organizations)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(organizations.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    record("update-organization", { object: about(after), before, after });
    return true;
  });
}

/** Takes the organization's users, applications and policies with it. Its audit events stay. */
export async function deleteOrganization(ctx: Context, actor: Actor, id: string, typedName?: string): Promise<void> {
  authorize(ctx, actor, null, "organization", "delete");
  await change(ctx, actor, async (tx, record) => {
    const before = await lockOrganization(tx, id);
    if (before.name === BUILT_IN_ORGANIZATION) throw new Refusal("organization.built_in");
    if (typedName !== undefined && typedName !== before.name) {
      throw new Refusal("input.invalid", { field: "confirmation", message: `Type ${before.name} to delete it.` });
    }
    const owners = await tx
      .select({ id: users.id })
      .from(consoleGrants)
      .innerJoin(users, eq(users.id, consoleGrants.userId))
      .where(and(eq(consoleGrants.role, "owner"), eq(users.orgId, id)));
    if (owners.length > 0) throw new Refusal("organization.has_owner");

    await tx.delete(organizations).where(eq(organizations.id, id));
    await tx.delete(decisionLog).where(eq(decisionLog.orgId, id));
    record("delete-organization", { object: about(before), before });
  });
}
