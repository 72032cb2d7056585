import { randomInt } from "node:crypto";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users, type User } from "@/db/schema";
import type { EventDetails, RecordEvent } from "@/lib/changes/change";
import { withoutSecrets } from "@/lib/changes/snapshot";
import { onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";

export type UserFields = Omit<typeof users.$inferInsert, "name"> & {
  name?: string;
  /** What to make a free username from, in place of the email. */
  nameHint?: string;
};

/** What each constraint on the table means to the person who ran into it. */
export const userConflicts = {
  users_email: (): Refusal => new Refusal("user.email_taken", { field: "email" }),
  users_name: (): Refusal => new Refusal("user.name_taken", { field: "name" }),
  users_name_not_email: (): Refusal => new Refusal("user.name_like_email", { field: "name" }),
};

export function aboutUser({ id, orgId, name }: Pick<User, "id" | "orgId" | "name">): EventDetails["object"] {
  return { id, orgId, name };
}

/** ana, ana2, ana3 and so on, then random numbers, so that a popular name costs only a few tries. */
function* usernamesFor(hint: string): Generator<string> {
  const [local = ""] = hint.split("@");
  const words = local.match(/[\p{L}\p{M}\p{N}._-]+/gu) ?? ["user"];
  const stem = Array.from(words.join("-")).slice(0, 40).join("");
  yield stem;
  for (let n = 2; n <= 5; n++) yield `${stem}${n}`;
  for (let tries = 0; tries < 10; tries++) yield `${stem}${randomInt(100_000, 1_000_000)}`;
}

/**
 * Stores a user and records `add-user` and `new-user`.
 * It authorizes nothing. Without a `name`, one is made from the email.
 * A duplicate is refused by name, and leaves the transaction usable.
 */
export async function insertUser(tx: Database, record: RecordEvent, given: UserFields): Promise<User> {
  const { nameHint = given.email, ...fields } = given;
  const { id, orgId, name, email } = fields;
  if (!name && !nameHint)
    throw new Refusal("input.invalid", { field: "email", message: "Enter an email or a username." });

  for (const candidate of name ? [name] : usernamesFor(nameHint ?? "")) {
    // The unique indexes decide, so concurrent requests cannot both win.
    const insert = tx
      .insert(users)
      .values({ ...fields, name: candidate })
      .onConflictDoNothing();
    const [after] = await onViolation(insert.returning(), userConflicts);
    if (after) {
      record("add-user", { object: aboutUser(after), after });
      record("new-user", { object: aboutUser(after), after: withoutSecrets(after) });
      return after;
    }
    if (email && (await tx.$count(users, and(eq(users.orgId, orgId), eq(users.email, email))))) {
      throw userConflicts.users_email();
    }
    if (id && (await tx.$count(users, eq(users.id, id)))) throw new Refusal("user.id_taken", { field: "id" });
  }
  throw userConflicts.users_name();
}
