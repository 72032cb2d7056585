import { randomUUID } from "node:crypto";
import { and, eq, isNull, sql } from "drizzle-orm";
import { among } from "@/db/among";
import { consoleGrants, groupMembers, groups, users, type User } from "@/db/schema";
import { edits } from "@/lib/changes/edits";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { isRefusal } from "@/lib/refusal";
import { endMailedAccess, grantOf } from "@/lib/users/console-roles";
import { aboutUser } from "@/lib/users/insert-user";
import { updateUser } from "@/lib/users/write-users";
import { importAuthenticators, settleSecondSteps } from "./factors";
import { withdrawEmail, type Person } from "./people";
import { noOrganization, skip } from "./put-object";
import { batches, rowKey, type Run } from "./run";

/** A person of the file, and the user that they are here. */
export interface Placed {
  person: Person;
  id: string;
  orgId: string;
  /** Absent for a new user. */
  before?: User;
  /** What differs, for one who exists. */
  changes: Set<string>;
}

/** Everyone here whom the file may mean or collide with. Read before the first insert, while the planner knows the table. */
async function readKnown({ ctx }: Run, people: Person[]) {
  const [byId, byName, byEmail] = [new Map<string, User>(), new Map<string, User>(), new Map<string, User>()];
  for (const batch of batches(people, 20_000)) {
    const found = await ctx.db.select().from(users).where(sql`${users.id} in (
      select u.id from json_to_recordset(${JSON.stringify(batch.map(({ owner, name, id, profile }) => ({ owner, name, id, email: profile.email })))})
        as wanted (owner text, name text, id text, email text)
      left join organizations o on o.name = wanted.owner,
      lateral (select id from users where id = wanted.id
        union all select id from users where org_id = o.id and lower(name) = lower(wanted.name)
        union all select id from users where org_id = o.id and email = wanted.email) u)`);
    for (const user of found) {
      byId.set(user.id, user);
      byName.set(`${user.orgId}/${user.name.toLowerCase()}`, user);
      if (user.email) byEmail.set(`${user.orgId}/${user.email}`, user);
    }
  }
  const owners = await ctx.db.select().from(consoleGrants).where(eq(consoleGrants.role, "owner"));
  return { byId, byName, byEmail, owners: new Set(owners.map(({ userId }) => userId)) };
}

/** Nothing for someone who is to be left as they are. */
function place(run: Run, known: Awaited<ReturnType<typeof readKnown>>, person: Person): Placed | undefined {
  const { name, profile, warnings } = person;
  if (run.start?.applied.has(rowKey("users", person.label))) return undefined;
  const orgId = run.orgIds.get(person.owner);
  if (!orgId) throw noOrganization(person.owner);
  let sameId = person.id === undefined ? undefined : known.byId.get(person.id);
  if (sameId && sameId.orgId !== orgId) {
    warnings.push("A user of another organization has the same id, so they get a new one.");
    person.id = sameId = undefined;
  }
  const before = sameId ?? known.byName.get(`${orgId}/${name.toLowerCase()}`);
  if (before && person.id && before.id !== person.id)
    throw skip("A user here has this name and another id, and stays as they are.");
  // A file must not be able to lock out, or take over, those who run the instance.
  if (before && (run.start || known.owners.has(before.id))) {
    if (!run.start && known.owners.has(before.id)) run.reporter.report.admins.push({ id: person.label, role: "owner" });
    return undefined;
  }
  const holder = profile.email ? known.byEmail.get(`${orgId}/${profile.email}`) : undefined;
  if (holder && holder.id !== before?.id) withdrawEmail(person);
  if (name.includes("@") && name.toLowerCase() !== profile.email) {
    throw skip("A username with an @ must be that user's own email. Change one of the two.");
  }
  return { person, id: before?.id ?? person.id ?? randomUUID(), orgId, before, changes: new Set() };
}

async function insertUsers({ ctx }: Run, batch: Placed[]): Promise<void> {
  const rows = batch.map(({ id, orgId, person: { name, profile, times, passwordHash } }) => {
    return { id, orgId, name, ...profile, ...times, passwordHash };
  });
  await ctx.db.execute(sql`insert into ${users} (id, org_id, name, display_name, email, email_verified, phone, avatar,
      properties, password_hash, disabled, created_at, updated_at, last_sign_in_at)
    select id, "orgId", name, coalesce("displayName", ''), email, coalesce("emailVerified", false), coalesce(phone, ''),
      coalesce(avatar, ''), coalesce(properties, '{}'), "passwordHash", coalesce(disabled, false),
      coalesce("createdAt", ${ctx.now()}), coalesce("updatedAt", "createdAt", ${ctx.now()}), "lastSignInAt"
    from json_to_recordset(${JSON.stringify(rows)}) as given (id text, "orgId" text, name text, "displayName" text,
      email text, "emailVerified" boolean, phone text, avatar text, properties jsonb, "passwordHash" text,
      disabled boolean, "createdAt" timestamptz, "updatedAt" timestamptz, "lastSignInAt" timestamptz)`);
}

/** A password that someone has here is newer than the file's, and stays. */
async function updateKnown({ ctx, actor, record }: Run, { person, id, before, changes }: Placed): Promise<void> {
  if (!before) return;
  const properties = person.profile.properties && { ...before.properties, ...person.profile.properties };
  const patch = edits(before, { ...person.profile, name: person.name, properties });
  try {
    if (patch) await updateUser(ctx, actor, id, patch);
    // A new address starts unverified.
    if (patch?.email && person.profile.emailVerified) await updateUser(ctx, actor, id, { emailVerified: true });
    for (const field of Object.keys(patch ?? {})) changes.add(field);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    person.warnings.push(`Their profile stays as it is. ${error.message}`);
  }
  const { passwordHash } = person;
  if (!passwordHash || before.passwordHash) return;
  await ctx.db
    .update(users)
    .set({ passwordHash })
    .where(and(eq(users.id, id), isNull(users.passwordHash)));
  record("set-password", { object: aboutUser(before), before: { passwordHash: null }, after: { passwordHash } });
  changes.add("password");
}

async function joinGroups(run: Run, placed: Placed[]): Promise<void> {
  const { db } = run.ctx;
  const all = await db
    .select()
    .from(groups)
    .where(among(groups.orgId, [...run.orgIds.values()]));
  const groupIds = new Map(all.map(({ orgId, name, id }) => [`${orgId}/${name}`, id]));
  const memberships = placed.flatMap((user) =>
    user.person.groups.flatMap((written) => {
      const { owner, warnings } = user.person;
      const groupId = written.startsWith(`${owner}/`) && groupIds.get(user.orgId + written.slice(owner.length));
      if (groupId) return { user, groupId };
      const hint = written.includes("/") ? `there is no such group in ${owner}` : `write "${owner}/${written}"`;
      warnings.push(`The group "${written}" is left out: ${hint}.`);
      return [];
    }),
  );
  for (const batch of batches(memberships)) {
    const { rows } = await db.execute<{ id: string }>(sql`insert into ${groupMembers} (group_id, user_id)
      select * from unnest(${sql.param(batch.map(({ groupId }) => groupId))}::text[], ${sql.param(batch.map(({ user }) => user.id))}::text[])
      on conflict do nothing returning user_id as id`);
    const joined = new Set(rows.map(({ id }) => id));
    for (const { user } of batch) if (joined.has(user.id)) user.changes.add("groups");
  }
}

async function appoint({ ctx, record, reporter }: Run, { person, id, orgId, before, changes }: Placed): Promise<void> {
  const { roles, name, label } = person;
  if (roles.length === 0) return;
  const grants = roles.map((role) => ({ userId: id, ...grantOf(role, orgId) }));
  const added = await ctx.db.insert(consoleGrants).values(grants).onConflictDoNothing().returning();
  if (added.length > 0) {
    if (before) await endMailedAccess(ctx.db, before);
    record("update-user", {
      object: { id, orgId, name },
      before: { consoleRoles: [] },
      after: { consoleRoles: roles },
    });
    changes.add("console roles");
  }
  const role = (["owner", "admin"] as const).find((strong) => roles.includes(strong));
  if (role) reporter.report.admins.push({ id: label, role });
}

function report({ reporter }: Run, { person, before, changes }: Placed): void {
  const { label, owner, roles, warnings } = person;
  if (!before) reporter.add("users", label, "created");
  else if (changes.size > 0) reporter.add("users", label, "changed", `The file differs in ${[...changes].join(", ")}.`);
  else reporter.count("users", "unchanged");
  if (!before && owner === BUILT_IN_ORGANIZATION && roles.length === 0) {
    warnings.push("A plain user: belonging to built-in grants nothing here.");
  }
  for (const reason of warnings) reporter.add("users", label, "warning", reason);
}

/** New users go in by the thousand. Resolves to those who were added or brought up to date. */
export async function importUsers(run: Run, people: Person[]): Promise<Placed[]> {
  const known = await readKnown(run, people);
  const placed: Placed[] = [];
  for (const person of people) {
    try {
      const user = place(run, known, person);
      if (user) placed.push(user);
      else run.reporter.count("users", "unchanged");
      if (run.start) run.met.set(rowKey("users", person.label), true);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      run.reporter.add("users", person.label, "skipped", error.message);
    }
  }
  run.advance("users", run.data.users.length - placed.length);
  const gettingApps = await settleSecondSteps(run, placed);
  for (const batch of batches(placed)) {
    for (const user of batch) await updateKnown(run, user);
    await insertUsers(
      run,
      batch.filter(({ before }) => !before),
    );
    run.advance("users", batch.length);
  }
  // Without statistics, the planner would read the whole table for each name that a role lists.
  if (placed.length > 1000) await run.ctx.db.execute(sql`analyze (skip_locked) users (id, org_id, name, email)`);
  await importAuthenticators(run, gettingApps);
  await joinGroups(run, placed);
  for (const user of placed) {
    await appoint(run, user);
    report(run, user);
  }
  return placed;
}

/** One event for each organization stands for its users, and makes every node load its policy afresh. */
export function recordUsers({ orgIds, record }: Run, placed: Placed[]): void {
  const counts = new Map<string, { created: number; changed: number }>();
  for (const { person, before, changes } of placed) {
    if (before && changes.size === 0) continue;
    const count = counts.get(person.owner) ?? { created: 0, changed: 0 };
    count[before ? "changed" : "created"]++;
    counts.set(person.owner, count);
  }
  for (const [name, after] of counts) {
    const id = orgIds.get(name) ?? "";
    record("import-init-data", { object: { id, orgId: id, name }, after });
  }
}
