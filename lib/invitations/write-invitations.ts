import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, invitations } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change, type RecordEvent } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { names, setLinks } from "@/lib/roles/links";
import { hashCode, randomCode, storedCode } from "./codes";
import { authorizeGifts, givenGroups, givenRoles } from "./gifts";
import { lockInvitation, withDetails, type InvitationDetails } from "./read-invitations";
import type { InvitationPatch, NewInvitation } from "./schemas";

const conflicts = {
  invitations_name: () => new Refusal("invitation.name_taken", { field: "name" }),
  invitations_code: () => new Refusal("invitation.code_taken", { field: "code" }),
  invitations_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

function audited({ applicationId, codeHash, linkHash, groups, roles, ...rest }: InvitationDetails): object {
  return { ...rest, groups: names(groups), roles: names(roles) };
}

async function holdApplication(tx: Database, orgId: string, id: string | null | undefined): Promise<void> {
  if (!id) return;
  const [found] = await tx
    .select({ id: applications.id })
    .from(applications)
    .where(and(eq(applications.id, id), eq(applications.orgId, orgId)))
    .for("key share");
  if (found) return;
  const message = "The application was deleted, or is not in this organization. Choose again.";
  throw new Refusal("reference.unknown", { field: "applicationId", message });
}

export async function insertInvitation(
  ctx: Context,
  actor: Actor,
  tx: Database,
  record: RecordEvent,
  { code = randomCode(), groupIds, roleIds, ...fields }: NewInvitation,
): Promise<InvitationDetails> {
  authorize(ctx, actor, fields.orgId, "invitation", "create");
  await holdApplication(tx, fields.orgId, fields.applicationId);
  const values = { ...fields, ...(await storedCode(ctx, code)) };
  const row = only(await onViolation(tx.insert(invitations).values(values).returning(), conflicts));
  await setLinks(tx, givenGroups, row, groupIds);
  await setLinks(tx, givenRoles, row, roleIds);
  const after = only(await withDetails(tx, [row]));
  authorizeGifts(ctx, actor, after);
  record("add-invitation", { object: after, after: audited(after) });
  return after;
}

/** Sends no mail. */
export async function createInvitation(ctx: Context, actor: Actor, input: NewInvitation): Promise<{ id: string }> {
  const { id } = await change(ctx, actor, (tx, record) => insertInvitation(ctx, actor, tx, record, input));
  return { id };
}

/** Resolves to whether anything changed. */
export async function updateInvitation(
  ctx: Context,
  actor: Actor,
  id: string,
  { code, groupIds, roleIds, ...patch }: InvitationPatch,
): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockInvitation(ctx, actor, tx, id, "update");
    authorizeGifts(ctx, actor, before);
    const fields = edits(before, patch);
    const newCode = code && hashCode(ctx, code) !== before.codeHash ? await storedCode(ctx, code) : undefined;
    const newGroups = await setLinks(tx, givenGroups, before, groupIds);
    const newRoles = await setLinks(tx, givenRoles, before, roleIds);
    if (!fields && !newCode && !newGroups && !newRoles) return false;

    await holdApplication(tx, before.orgId, fields?.applicationId);
    // A mailed link proves only the address it went to, and a new code is meant to shut out whoever had the old.
    const unsent = (fields?.email !== undefined || newCode) && { linkHash: null, sentAt: null };
    const update = tx
      .update(invitations)
      .set({ ...fields, ...newCode, ...unsent, ...nextVersion(ctx, before) })
      .where(eq(invitations.id, id));
    const after = only(await withDetails(tx, await onViolation(update.returning(), conflicts)));
    authorizeGifts(ctx, actor, after);
    record("update-invitation", { object: after, before: audited(before), after: audited(after) });
    return true;
  });
}

/** Those who have used it keep their accounts, groups and roles. */
export async function deleteInvitation(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const invitation = await lockInvitation(ctx, actor, tx, id, "delete");
    await tx.delete(invitations).where(eq(invitations.id, id));
    record("delete-invitation", { object: invitation, before: audited(invitation) });
  });
}
