import { and, eq, isNotNull, sql } from "drizzle-orm";
import { organizations, users } from "@/db/schema";
import type { Context } from "@/lib/context";
import { importedHash } from "@/lib/passwords/imported-hash";
import { isRefusal } from "@/lib/refusal";
import type { Person } from "./people";
import { textOf } from "./read-file";
import { batches, isPlaceholder } from "./run";
import type { Named } from "./sections";

const SHORT = 8;

/** Few enough that people signing in meanwhile do not wait behind the import. */
const AT_ONCE = 4;

/** Those who have no password here yet. The others keep theirs, so hashing the file's would be wasted. */
async function withoutPassword(ctx: Context, people: Person[]): Promise<Person[]> {
  const labels = people.map(({ label }) => label.toLowerCase());
  const label = sql<string>`lower(${organizations.name} || '/' || ${users.name})`;
  const found = await ctx.db
    .select({ label })
    .from(users)
    .innerJoin(organizations, eq(organizations.id, users.orgId))
    .where(and(isNotNull(users.passwordHash), sql`${label} in (select unnest(${sql.param(labels)}::text[]))`));
  const settled = new Set(found.map((user) => user.label));
  return people.filter((person) => !settled.has(person.label.toLowerCase()));
}

/** Gives each person their `passwordHash`. It can take minutes, so it comes before the transaction. */
export async function hashPasswords(
  ctx: Context,
  people: Person[],
  fileOrganizations: Named[],
  { dryRun, progress }: { dryRun: boolean; progress: (done: number, total: number) => void },
): Promise<void> {
  const salts = new Map(fileOrganizations.map(({ name, passwordSalt }) => [name, textOf(passwordSalt)]));
  // A dry run checks each hash's form, but what it would store is thrown away.
  const hashing = dryRun ? { ...ctx, hasher: { ...ctx.hasher, hash: () => Promise.resolve("dry run") } } : ctx;

  async function hash(person: Person): Promise<void> {
    const { credential, warnings } = person;
    if (isPlaceholder(credential.password))
      return void warnings.push("Their password is a placeholder. Send them a reset.");
    const isClear = ["", "plain"].includes(credential.passwordType);
    if (isClear && credential.password.length < SHORT)
      warnings.push("Their password is too short to be safe. Have it changed.");
    try {
      person.passwordHash = await importedHash(hashing, credential, { passwordSalt: salts.get(person.owner) ?? "" });
    } catch (error) {
      if (!isRefusal(error) || error.code === "server.busy") throw error;
      warnings.push(`Their password is left out. ${error.message}`);
    }
  }

  const waiting = await withoutPassword(
    ctx,
    people.filter(({ credential }) => credential.password),
  );
  let done = 0;
  for (const batch of batches(waiting, AT_ONCE)) {
    await Promise.all(batch.map(hash));
    progress((done += batch.length), waiting.length);
  }
}
