import { and, eq, or, sql } from "drizzle-orm";
import { consoleGrants, groupMembers, groups, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeGrants, can } from "@/lib/access/authorize";
import { edits } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { quote } from "@/lib/engine/errors";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { userConflicts } from "@/lib/users/insert-user";
import { createUser, updateUser } from "@/lib/users/write-users";
import { badRow, type Person } from "./read-person";
import type { Outcome, UserImport } from "./schemas";

export type ImportPerson = (person: Person, row: number) => Promise<Outcome>;

/** Takes one file's people in turn. Writes go through the console's own operations, so its rules hold here too. */
export async function personImporter(ctx: Context, actor: Actor, input: UserImport): Promise<ImportPerson> {
  const { orgId, existing, dryRun } = input;
  const orgGroups = await ctx.db.select().from(groups).where(eq(groups.orgId, orgId));
  const groupIdByName = new Map(orgGroups.map(({ name, id }) => [name, id]));
  const firstRowOf = new Map<string, number>();

  function refuseRepeat({ email, name }: Person, row: number): void {
    const keys = [email, name?.toLowerCase()].flatMap((key) => key ?? []);
    const repeated = keys.find((key) => firstRowOf.has(key));
    if (repeated) throw badRow(`Row ${firstRowOf.get(repeated)} already has ${quote(repeated)}.`);
    for (const key of keys) firstRowOf.set(key, row);
  }

  function groupIds(names: string[], held: string[] = []): string[] {
    const wanted = names.map((name) => {
      const id = groupIdByName.get(name);
      if (!id) throw badRow(`There is no group ${quote(name)}. Create it first, or correct the name.`);
      return id;
    });
    const all = [...new Set([...held, ...wanted])];
    if (all.length > held.length && !can(ctx, actor, orgId, "group", "update")) {
      throw badRow("Your role cannot put people in groups. Leave that column out, or ask an admin.");
    }
    return all;
  }

  async function add({ groups: names, ...fields }: Person): Promise<Outcome> {
    const user = { ...fields, orgId, groupIds: groupIds(names) };
    if (!dryRun) await createUser(ctx, actor, user);
    // The preview refuses the passwords that the import would.
    else if (user.password) await hashNewPassword(ctx, user.password, "password", orgId);
    return "add";
  }

  async function update(user: User, { groups: names, password: _, email: __, ...fields }: Person): Promise<Outcome> {
    const memberships = await ctx.db.select().from(groupMembers).where(eq(groupMembers.userId, user.id));
    const held = memberships.map(({ groupId }) => groupId);
    const all = groupIds(names, held);
    const patch = { ...fields, properties: fields.properties && { ...user.properties, ...fields.properties } };
    if (all.length === held.length && !edits(user, patch)) return "skip";

    authorize(ctx, actor, orgId, "user", "update");
    authorizeGrants(ctx, actor, await ctx.db.select().from(consoleGrants).where(eq(consoleGrants.userId, user.id)));
    if (!dryRun)
      await updateUser(ctx, actor, user.id, { ...patch, groupIds: all.length > held.length ? all : undefined });
    return "update";
  }

  return async (person, row) => {
    if (person.name?.includes("@") && person.name.toLowerCase() !== person.email) {
      if (person.email) throw userConflicts.users_name_not_email();
      throw badRow("This username is an address. Import its column as Email.");
    }
    refuseRepeat(person, row);
    const user = await findUser(ctx, orgId, person);
    if (!user) return add(person);
    return existing === "update" ? update(user, person) : "skip";
  };
}

/** The address decides. A namesake with another address is someone else, whose account the row must not touch. */
async function findUser(ctx: Context, orgId: string, { email, name }: Person): Promise<User | undefined> {
  const same = or(
    email ? eq(users.email, email) : undefined,
    name ? sql`lower(${users.name}) = lower(${name})` : undefined,
  );
  const found = await ctx.db
    .select()
    .from(users)
    .where(and(eq(users.orgId, orgId), same));
  if (email && found.some((user) => user.email !== email)) {
    throw badRow("This username belongs to someone with another email. Choose another, or leave it empty.");
  }
  return found[0];
}
