import { and, eq, type SQL } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { applications, invitations, type Invitation } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { readLinks } from "@/lib/roles/links";
import { givenGroups, givenRoles, mayHandOut, type Gifts } from "./gifts";
import type { InvitationStatus } from "./schemas";

export interface InvitationDetails extends Invitation, Gifts {
  /** The name of the one application it is for. */
  application: string | null;
}

export interface InvitationView extends Omit<InvitationDetails, "sealedCode" | "codeHash" | "linkHash"> {
  status: InvitationStatus;
  /** Null for a reader who may not hand the invitation out. */
  code: string | null;
}

const missing = (): Refusal => new Refusal("invitation.not_found");

export function statusOf({ enabled, usedCount, quota, expiresAt }: Invitation, now: Date): InvitationStatus {
  if (usedCount >= quota) return "used";
  if (!enabled) return "suspended";
  return expiresAt && expiresAt <= now ? "expired" : "open";
}

export async function withDetails(db: Database, rows: Invitation[]): Promise<InvitationDetails[]> {
  const ids = rows.map(({ id }) => id);
  const groupsOf = await readLinks(db, givenGroups, ids);
  const rolesOf = await readLinks(db, givenRoles, ids);
  const applicationIds = rows.flatMap(({ applicationId }) => applicationId ?? []);
  const named = await db
    .select({ id: applications.id, name: applications.name })
    .from(applications)
    .where(among(applications.id, applicationIds));
  const nameOf = new Map<string | null, string>(named.map(({ id, name }) => [id, name]));
  return rows.map((row) => ({
    ...row,
    groups: groupsOf(row.id),
    roles: rolesOf(row.id),
    application: nameOf.get(row.applicationId) ?? null,
  }));
}

async function view(ctx: Context, actor: Actor, invitation: InvitationDetails): Promise<InvitationView> {
  const { sealedCode, codeHash, linkHash, ...shown } = invitation;
  const code = mayHandOut(ctx, actor, invitation) ? await ctx.vault.open(sealedCode) : null;
  return { ...shown, code, status: statusOf(invitation, ctx.now()) };
}

export async function listInvitations(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<InvitationView>> {
  authorize(ctx, actor, orgId, "invitation", "read");
  const { name, displayName, email, createdAt, updatedAt, expiresAt, usedCount, quota } = invitations;
  const where = and(eq(invitations.orgId, orgId), matching(query, { name, displayName, email }));
  const sort = { name, displayName, email, createdAt, updatedAt, expiresAt, usedCount, quota };
  const select = ctx.db.select().from(invitations).$dynamic();
  const page = await readPage(ctx.db, select, { table: invitations, where, sort, newest: createdAt }, query);
  const rows = await withDetails(ctx.db, page.rows);
  return { ...page, rows: await Promise.all(rows.map((row) => view(ctx, actor, row))) };
}

async function readOne(ctx: Context, actor: Actor, where: SQL | undefined): Promise<InvitationView> {
  const [row] = await ctx.db.select().from(invitations).where(where);
  const invitation = authorizeRow(ctx, actor, row, "invitation", "read", missing);
  return view(ctx, actor, only(await withDetails(ctx.db, [invitation])));
}

export function getInvitation(ctx: Context, actor: Actor, id: string): Promise<InvitationView> {
  return readOne(ctx, actor, eq(invitations.id, id));
}

export async function getInvitationByName(
  ctx: Context,
  actor: Actor,
  orgId: string,
  name: string,
): Promise<InvitationView> {
  authorize(ctx, actor, orgId, "invitation", "read");
  return readOne(ctx, actor, and(eq(invitations.orgId, orgId), eq(invitations.name, name)));
}

export async function lockInvitation(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: Action,
): Promise<InvitationDetails> {
  const [row] = await tx.select().from(invitations).where(eq(invitations.id, id)).for("update");
  return only(await withDetails(tx, [authorizeRow(ctx, actor, row, "invitation", action, missing)]));
}
