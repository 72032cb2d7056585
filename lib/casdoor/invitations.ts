import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { getApplicationByName } from "@/lib/applications/read-applications";
import type { Context } from "@/lib/context";
import { getInvitationByName, listInvitations, type InvitationView } from "@/lib/invitations/read-invitations";
import { invitationPatch, newInvitation } from "@/lib/invitations/schemas";
import { createInvitation, deleteInvitation, updateInvitation } from "@/lib/invitations/write-invitations";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import type { Reference } from "@/lib/roles/schemas";
import { checkOwner, fullIds, resolveIds, texts } from "./references";
import { checked, goObject, MASK, timeText, type ObjectId, type ObjectKind } from "./shapes";

const text = z.string().optional();

const EVERY_APPLICATION = "All";

const body = goObject({
  owner: text,
  name: text,
  displayName: text,
  code: text,
  isRegexp: z.literal(false, "Gatehouse takes a code as it is written, not as a pattern. Use a plain code.").optional(),
  quota: z.number().optional(),
  usedCount: z.number().optional(),
  application: text,
  username: text,
  email: text,
  phone: text,
  signupGroup: text,
  state: text,
  // Ours.
  moreGroups: texts,
  roles: texts,
  expireTime: z.union([z.literal(""), z.iso.datetime({ offset: true })]).optional(),
});

type Body = z.infer<typeof body>;

export function presentInvitation(owner: string, invitation: InvitationView): object {
  const { name, displayName, quota, usedCount, username, email, phone } = invitation;
  const [signupGroup = "", ...moreGroups] = fullIds(owner, invitation.groups);
  const code = invitation.code ?? MASK;
  return {
    ...{ owner, name, createdTime: timeText(invitation.createdAt), updatedTime: timeText(invitation.updatedAt) },
    ...{ displayName, code, defaultCode: code, isRegexp: false, quota, usedCount, username, email, phone },
    application: invitation.application ?? EVERY_APPLICATION,
    state: invitation.enabled ? "Active" : "Suspended",
    signupGroup,
    moreGroups,
    roles: fullIds(owner, invitation.roles),
    expireTime: timeText(invitation.expiresAt),
  };
}

async function applicationIdOf(ctx: Context, actor: Actor, name?: string): Promise<string | null | undefined> {
  if (name === undefined) return undefined;
  return name === "" || name === EVERY_APPLICATION ? null : (await getApplicationByName(ctx, actor, name)).id;
}

async function translate(ctx: Context, actor: Actor, org: Reference, input: Body, held: Reference[]): Promise<object> {
  checkOwner(org, input.owner);
  const [first, ...rest] = fullIds(org.name, held);
  const { code, state, expireTime, signupGroup = first, moreGroups = rest } = input;
  return {
    ...input,
    orgId: org.id,
    code: code === MASK ? undefined : code || undefined,
    enabled: state === undefined ? undefined : state === "Active",
    expiresAt: expireTime === "" ? null : expireTime && new Date(expireTime),
    applicationId: await applicationIdOf(ctx, actor, input.application),
    groupIds: await resolveIds(ctx, actor, org, "group", signupGroup ? [signupGroup, ...moreGroups] : moreGroups),
    roleIds: await resolveIds(ctx, actor, org, "role", input.roles),
  };
}

export async function findInvitation(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<InvitationView> {
  return getInvitationByName(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, name);
}

/** `usedCount` is read only when adding: writing back an older count must not free a seat. */
export const invitationKind: ObjectKind<Body> = {
  noun: "invitation",
  body,
  async list(ctx, actor, owner, query) {
    const page = await listInvitations(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, query);
    return { ...page, rows: page.rows.map((invitation) => presentInvitation(owner, invitation)) };
  },
  get: async (ctx, actor, id) => presentInvitation(id.owner, await findInvitation(ctx, actor, id)),
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createInvitation(ctx, actor, checked(newInvitation, await translate(ctx, actor, org, input, [])));
  },
  async update(ctx, actor, objectId, input) {
    const { id, orgId, groups } = await findInvitation(ctx, actor, objectId);
    const patch = await translate(ctx, actor, { id: orgId, name: objectId.owner }, input, groups);
    return updateInvitation(ctx, actor, id, checked(invitationPatch, patch));
  },
  async remove(ctx, actor, objectId) {
    await deleteInvitation(ctx, actor, (await findInvitation(ctx, actor, objectId)).id);
  },
};
