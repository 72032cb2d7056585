import { z } from "zod";
import type { User } from "@/db/schema";
import type { Actor, Grant } from "@/lib/access/actor";
import { can, denial } from "@/lib/access/authorize";
import type { ConsoleRole } from "@/lib/access/schemas";
import type { Context } from "@/lib/context";
import { getGroupByName } from "@/lib/groups/read-groups";
import { getOrganization, getOrganizationByName, type Organization } from "@/lib/organizations/read-organizations";
import type { ImportedPassword } from "@/lib/passwords/imported-hash";
import { permissionsOfUser } from "@/lib/permissions/permissions-of-user";
import { Refusal } from "@/lib/refusal";
import { rolesOfUser } from "@/lib/roles/roles-of-user";
import { rolesIn } from "@/lib/users/console-roles";
import { ownAccess } from "@/lib/users/own-access";
import { getUser, getUserBy, listUsers, type UserView } from "@/lib/users/read-users";
import { newUser, userPatch } from "@/lib/users/schemas";
import { createUser, deleteUser, updateUser } from "@/lib/users/write-users";
import { presentPermission } from "./permissions";
import { checkOwner, resolveIds, texts } from "./references";
import { presentRole } from "./roles";
import { checked, goObject, MASK, timeText, unsupported } from "./shapes";
import type { Filters, ObjectId, ObjectKind } from "./shapes";

const text = z.string().optional();
const flag = z.boolean().optional();

function givenPassword(password: string | undefined): string | undefined {
  return password === MASK || password === "" ? undefined : password;
}

const body = goObject({
  owner: text,
  name: text,
  id: text,
  displayName: text,
  email: text,
  emailVerified: flag,
  phone: text,
  avatar: text,
  properties: z.record(z.string(), z.string()).optional(),
  password: text,
  passwordType: text,
  passwordSalt: text,
  isAdmin: flag,
  isForbidden: flag,
  isDeleted: flag,
  groups: texts,
  ipWhitelist: unsupported,
  needUpdatePassword: unsupported,
  preferredMfaType: unsupported,
  totpSecret: unsupported,
  mfaEmailEnabled: unsupported,
  mfaPhoneEnabled: unsupported,
}).transform(({ password: sent, passwordType, passwordSalt, ...rest }) => {
  // A hash and its type travel as one field, or `columns=password` would drop the type and keep the hash.
  const password = givenPassword(sent);
  const isHash = password !== undefined && passwordType && passwordType !== "plain";
  const given: { password?: string | ImportedPassword } = {
    password: isHash ? { password, passwordType, passwordSalt } : password,
  };
  return { ...rest, ...given };
});

type Body = z.infer<typeof body>;

const makesAdmin = (role: ConsoleRole): boolean => role === "owner" || role === "admin";

/** Names each field, so that a new column is never published by accident. */
export function presentUser(
  user: Omit<User, "passwordHash"> & { groups?: string[] },
  organization: Pick<Organization, "name">,
  grants: readonly Grant[],
): Record<string, unknown> {
  return {
    owner: organization.name,
    name: user.name,
    id: user.id,
    type: "normal-user",
    createdTime: timeText(user.createdAt),
    updatedTime: timeText(user.updatedAt),
    displayName: user.displayName,
    email: user.email ?? "",
    emailVerified: user.emailVerified,
    phone: user.phone,
    avatar: user.avatar,
    properties: user.properties,
    password: MASK,
    isAdmin: rolesIn(user.orgId, grants).some(makesAdmin),
    isForbidden: user.disabled,
    isDeleted: false,
    lastSigninTime: timeText(user.lastSignInAt),
    groups: (user.groups ?? []).map((name) => `${organization.name}/${name}`),
    roles: [],
    permissions: [],
  };
}

/** A user's `roles` and `permissions`, and the caller's own `groups`. Permissions show to those who may read them. */
export async function presentAccess(
  ctx: Context,
  actor: Actor,
  { id, orgId }: Pick<User, "id" | "orgId">,
  { name: owner }: Pick<Organization, "name">,
): Promise<{ groups?: string[]; roles: object[]; permissions: object[] }> {
  const own = actor.kind === "user" && actor.id === id ? await ownAccess(ctx, { id, orgId }) : undefined;
  const [roles, permissions] = await Promise.all([
    own?.roles ?? rolesOfUser(ctx, actor, id),
    own?.permissions ?? (can(ctx, actor, orgId, "permission", "read") ? permissionsOfUser(ctx, actor, id) : []),
  ]);
  return {
    ...(own && { groups: own.groups.map((name) => `${owner}/${name}`) }),
    roles: roles.map((role) => presentRole(owner, role)),
    permissions: permissions.map((permission) => presentPermission(owner, permission)),
  };
}

/** The console roles that `isAdmin` asks for, or nothing when the ones held agree with it. */
function rolesFor(isAdmin: boolean | undefined, held: ConsoleRole[]): ConsoleRole[] | undefined {
  if (isAdmin === undefined || isAdmin === held.some(makesAdmin)) return undefined;
  return isAdmin ? [...held, "admin"] : held.filter((role) => !makesAdmin(role));
}

function translate({ password, isAdmin, isForbidden, isDeleted, ...same }: Body, held: ConsoleRole[]): object {
  return {
    ...same,
    password: typeof password === "string" ? password : undefined,
    // Casdoor's soft deletion keeps the record and shuts the person out, which is what disabling does.
    disabled: isDeleted ? true : isForbidden,
    consoleRoles: rolesFor(isAdmin, held),
  };
}

function invalid(field: string, message: string): Refusal {
  return new Refusal("input.invalid", { field, message: `${field}: ${message}` });
}

async function byName(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<[UserView, Organization]> {
  const organization = await getOrganizationByName(ctx, actor, owner);
  return [await getUserBy(ctx, actor, organization.id, "name", name), organization];
}

/** Without an `owner`, an id is looked up everywhere, and an email or a phone in the caller's organization. */
async function byFilters(ctx: Context, actor: Actor, filters: Filters): Promise<[UserView, Organization]> {
  if (!("orgId" in actor)) throw denial(actor);
  const { owner, userId, email, phone } = filters;
  const value = userId ?? email ?? phone;
  if (value === undefined) throw invalid("id", "Name the user as ?id=owner/name, or by email, phone or userId.");
  const organization = owner
    ? await getOrganizationByName(ctx, actor, owner)
    : await getOrganization(ctx, actor, userId ? (await getUser(ctx, actor, userId)).orgId : actor.orgId);
  const key = userId ? "id" : email ? "email" : "phone";
  return [await getUserBy(ctx, actor, organization.id, key, value), organization];
}

async function applyUpdate(
  ctx: Context,
  actor: Actor,
  [user, organization]: [UserView, Organization],
  input: Body,
): Promise<boolean> {
  checkOwner(organization, input.owner);
  if (typeof input.password === "object")
    throw invalid("passwordType", "Only add-user takes a hash. Send the password itself, and leave this empty.");
  if (input.id && input.id !== user.id) throw invalid("id", "A user's id never changes. Leave it as it is.");
  // Go sends "" for a name it was not given, and a name that stays need not pass today's rules again.
  const name = input.name === "" || input.name === user.name ? undefined : input.name;
  const groupIds = await resolveIds(ctx, actor, organization, "group", input.groups);
  const patch = checked(userPatch, { ...translate({ ...input, name }, rolesIn(user.orgId, user.grants)), groupIds });
  // The roles were worked out from this reading, so they must not overwrite a later one.
  return updateUser(ctx, actor, user.id, { ...patch, version: patch.consoleRoles && user.version });
}

export const userKind: ObjectKind<Body> = {
  noun: "user",
  body,
  async list(ctx, actor, owner, query, filters) {
    const organization = await getOrganizationByName(ctx, actor, owner);
    const group = filters.groupName ? await getGroupByName(ctx, actor, organization.id, filters.groupName) : undefined;
    const sort = query.sort === "lastSigninTime" ? "lastSignInAt" : query.sort;
    const page = await listUsers(ctx, actor, organization.id, { ...query, sort, groupId: group?.id });
    return { ...page, rows: page.rows.map((user) => presentUser(user, organization, user.grants)) };
  },
  async get(ctx, actor, id) {
    const [user, organization] = await byName(ctx, actor, id);
    return {
      ...presentUser(user, organization, user.grants),
      ...(await presentAccess(ctx, actor, user, organization)),
    };
  },
  async find(ctx, actor, filters) {
    const [user, organization] = await byFilters(ctx, actor, filters);
    return {
      ...presentUser(user, organization, user.grants),
      ...(await presentAccess(ctx, actor, user, organization)),
    };
  },
  async add(ctx, actor, input) {
    if (!input.owner) throw invalid("owner", "Name the user's organization.");
    const organization = await getOrganizationByName(ctx, actor, input.owner);
    const groupIds = await resolveIds(ctx, actor, organization, "group", input.groups);
    const user = checked(newUser, { ...translate(input, []), orgId: organization.id, groupIds });
    await createUser(ctx, actor, user, typeof input.password === "object" ? input.password : undefined);
  },
  async update(ctx, actor, id, input) {
    return applyUpdate(ctx, actor, await byName(ctx, actor, id), input);
  },
  async updateFound(ctx, actor, { owner, userId }, input) {
    if (!userId) throw invalid("id", "Name the user as ?id=owner/name, or by owner and userId.");
    return applyUpdate(ctx, actor, await byFilters(ctx, actor, { owner, userId }), input);
  },
  async remove(ctx, actor, id) {
    const [user] = await byName(ctx, actor, id);
    await deleteUser(ctx, actor, user.id);
  },
};
