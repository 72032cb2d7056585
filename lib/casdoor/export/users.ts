import { eq, sql, type SQL } from "drizzle-orm";
import { consoleGrants, groupMembers, groups, identities, providers, users, type User } from "@/db/schema";
import type { Grant } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { Organization } from "@/lib/organizations/read-organizations";
import { exportedHash } from "@/lib/passwords/imported-hash";
import { rolesIn } from "@/lib/users/console-roles";
import { MASK } from "../shapes";
import { presentUser } from "../users";
import { factorFields, storedFactors } from "./factors";
import type { Row } from "./layout";

const BATCH = 5000;

/** Reads a query of any length through a cursor, so `ctx.db` must be a transaction. */
async function* idsOf(ctx: Context, query: SQL): AsyncGenerator<string[]> {
  await ctx.db.execute(sql`declare exported no scroll cursor for ${query}`);
  for (;;) {
    const { rows } = await ctx.db.execute<{ id: string }>(sql.raw(`fetch ${BATCH} from exported`));
    if (rows.length === 0) break;
    yield rows.map(({ id }) => id);
  }
  await ctx.db.execute(sql`close exported`);
}

// Under the "C" collation, so that the order does not depend on the database's locale.
const byName = sql`${users.name} collate "C"`;

/** Conditions that pick an organization's users a batch at a time, in the order of their names. */
async function* batches(ctx: Context, orgId: string): AsyncGenerator<SQL> {
  const ordered = sql`select id from ${users} where ${eq(users.orgId, orgId)} order by ${byName}`;
  for await (const ids of idsOf(ctx, ordered)) yield sql`${users.id} = any(${sql.param(ids)})`;
}

function passwordOf({ passwordHash }: User, secrets: boolean): object {
  if (passwordHash === null) return { password: "" };
  return secrets ? exportedHash(passwordHash) : { password: MASK };
}

const view = {
  user: users,
  factors: storedFactors,
  grants: sql<Grant[]>`(
    select coalesce(json_agg(json_build_object('role', held.role, 'orgId', held.org_id)), '[]')
    from ${consoleGrants} held where held.user_id = ${users}.id
  )`,
  groups: sql<string[]>`array(
    select own.name from ${groupMembers} member join ${groups} own on own.id = member.group_id
    where member.user_id = ${users}.id
  )`,
};

export async function* userRows(ctx: Context, org: Organization, secrets: boolean): AsyncGenerator<Row> {
  for await (const batch of batches(ctx, org.id)) {
    for (const { user, factors, grants, groups } of await ctx.db
      .select(view)
      .from(users)
      .where(batch)
      .orderBy(byName)) {
      const { roles, permissions, lastSigninTime, updatedTime, ...row } = presentUser(
        { ...user, groups: groups.toSorted() },
        org,
        grants,
      );
      const credentials = { ...passwordOf(user, secrets), ...(await factorFields(ctx, factors, secrets)) };
      yield { ...row, ...credentials, consoleRoles: rolesIn(org.id, grants) };
    }
  }
}

export async function* linkRows(ctx: Context, org: Organization): AsyncGenerator<Row> {
  for await (const batch of batches(ctx, org.id)) {
    const links = await ctx.db
      .select({
        userName: users.name,
        providerName: providers.name,
        providerId: identities.upstreamId,
        beforeProof: identities.beforeProof,
      })
      .from(identities)
      .innerJoin(users, eq(users.id, identities.userId))
      .innerJoin(providers, eq(providers.id, identities.providerId))
      .where(batch)
      .orderBy(byName, sql`${providers.name} collate "C"`);
    for (const { beforeProof, ...link } of links)
      yield { owner: org.name, ...link, ...(beforeProof && { beforeProof }) };
  }
}
