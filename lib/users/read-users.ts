import { and, eq, getTableColumns, isNotNull, not, sql, type SQL } from "drizzle-orm";
import { consoleGrants, groupMembers, groups, users, type User } from "@/db/schema";
import type { Actor, Grant } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { Option, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { UserQuery } from "./schemas";

/** A user as admins see one. The hash never leaves the database. */
export interface UserView extends Omit<User, "passwordHash"> {
  hasPassword: boolean;
  grants: Grant[];
  /** Names. */
  groups: string[];
}

const { passwordHash, ...columns } = getTableColumns(users);
const { name, displayName, email, phone, createdAt, updatedAt } = columns;

const view = {
  ...columns,
  hasPassword: sql<boolean>`${passwordHash} is not null`,
  grants: sql<Grant[]>`(
    select coalesce(json_agg(json_build_object('role', held.role, 'orgId', held.org_id)), '[]')
    from ${consoleGrants} held where held.user_id = ${users}.id
  )`,
  groups: sql<string[]>`array(
    select own.name from ${groupMembers} member join ${groups} own on own.id = member.group_id
    where member.user_id = ${users}.id order by 1
  )`,
};

const COUNTED_AHEAD = 10_000;

const shownName = sql`lower(coalesce(nullif(${displayName}, ''), ${name}))`;

const statuses = {
  active: not(users.disabled),
  disabled: eq(users.disabled, true),
  unverified: and(isNotNull(email), not(users.emailVerified)),
};

export const noSuchUser = (): Refusal => new Refusal("user.not_found");

export async function getUser(ctx: Context, actor: Actor, id: string): Promise<UserView> {
  const [user] = await ctx.db.select(view).from(users).where(eq(users.id, id));
  return authorizeRow(ctx, actor, user, "user", "read", noSuchUser);
}

const lookups = {
  id: (text: string): SQL => eq(users.id, text),
  name: (text: string): SQL => sql`lower(${name}) = lower(${text})`,
  email: (text: string): SQL => eq(email, text.trim().toLowerCase()),
  phone: (text: string): SQL => eq(phone, text),
};

export async function getUserBy(
  ctx: Context,
  actor: Actor,
  orgId: string,
  key: keyof typeof lookups,
  text: string,
): Promise<UserView> {
  authorize(ctx, actor, orgId, "user", "read");
  const [user, another] = await ctx.db
    .select(view)
    .from(users)
    .where(and(eq(users.orgId, orgId), lookups[key](text)))
    .limit(2);
  if (!user) throw noSuchUser();
  if (another) throw new Refusal("user.ambiguous");
  return user;
}

export async function listUsers(ctx: Context, actor: Actor, orgId: string, query: UserQuery): Promise<Page<UserView>> {
  authorize(ctx, actor, orgId, "user", "read");
  const { status, consoleRole, groupId } = query;
  if (consoleRole) authorize(ctx, actor, orgId, "console-role", "read");
  const where = and(
    eq(users.orgId, orgId),
    matching(query, { name, displayName, email, phone, ...(query.field === "id" && { id: users.id }) }),
    status && statuses[status],
    groupId ? sql`${users.id} in (select user_id from ${groupMembers} where group_id = ${groupId})` : undefined,
    consoleRole &&
      sql`${users.id} in (select held.user_id from ${consoleGrants} held where held.role = ${consoleRole})`,
  );
  const sort = {
    name: sql`lower(${name})`,
    displayName: shownName,
    email,
    createdAt,
    updatedAt,
    lastSignInAt: sql`coalesce(${users.lastSignInAt}, '-infinity')`,
  };
  // A caller that sets its own page size works out the number of pages from the total, so it gets the exact one.
  const countAhead = query.pageSize === undefined ? COUNTED_AHEAD : undefined;
  const listing = { table: users, where, sort, newest: createdAt, countAhead };
  return readPage(ctx.db, ctx.db.select(view).from(users).$dynamic(), listing, query);
}

/** How a user shows in a picker. */
export function userOption(user: Pick<User, "id" | "name" | "displayName" | "email">): Option {
  return { id: user.id, label: user.displayName || user.name, hint: user.email ?? user.name };
}

export async function searchUsers(ctx: Context, actor: Actor, orgId: string, text: string): Promise<Option[]> {
  authorize(ctx, actor, orgId, "user", "read");
  // An exact match comes first, so that "ann" can be picked however many Annas and Joannes there are.
  const exact = sql`(${lookups.name(text)} or ${lookups.email(text)}) is true`;
  const found = await ctx.db
    .select({ id: users.id, name, displayName, email })
    .from(users)
    .where(and(eq(users.orgId, orgId), matching({ q: text }, { name, displayName, email })))
    .orderBy(sql`${exact} desc`, shownName, users.id)
    .limit(20);
  return found.map(userOption);
}
