import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users, type User } from "@/db/schema";
import { Refusal } from "@/lib/refusal";

/** Locks a user who is to get a factor. A reset, a first emailed sign-in or a disabling since they were read must win. */
export async function lockEnrollee(tx: Database, { id, passwordHash, emailVerified }: User): Promise<User> {
  const [current] = await tx.select().from(users).where(eq(users.id, id)).for("no key update");
  if (
    !current ||
    current.disabled ||
    current.passwordHash !== passwordHash ||
    current.emailVerified !== emailVerified
  ) {
    throw new Refusal("auth.invalid");
  }
  return current;
}
