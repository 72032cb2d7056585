import { sql, type SQL } from "drizzle-orm";
import { authenticators, consoleGrants, passkeys, users, type Organization } from "@/db/schema";
import type { SignedIn } from "@/lib/sessions/find-session";

/** Among the methods of a sign-in that took two steps (RFC 8176). */
export const TWO_STEPS = "mfa";

// Spelled out, because Drizzle drops the table from a column's name in a query on one table.
const ofUser = sql`user_id = ${users}.id`;

/** For a query on `users`. */
export const hasFactor = sql<boolean>`(
  exists (select from ${authenticators} where ${ofUser}) or exists (select from ${passkeys} where ${ofUser})
)`;

/** For a query on an organization's `users`: those who have a factor, and those who must get one. */
export function needsSecondStep({ twoStepRequiredOf }: Organization): SQL {
  return {
    nobody: hasFactor,
    admins: sql`(${hasFactor} or exists (select from ${consoleGrants} where ${ofUser}))`,
    everyone: sql`true`,
  }[twoStepRequiredOf];
}

export function twoStepsRequired({ organization, actor }: Pick<SignedIn, "organization" | "actor">): boolean {
  const { twoStepRequiredOf } = organization;
  return twoStepRequiredOf === "everyone" || (twoStepRequiredOf === "admins" && actor.grants.length > 0);
}

/** Whether a session took one step, and two have been required since. It then authorizes no application. */
export function owesSecondStep(person: SignedIn): boolean {
  return twoStepsRequired(person) && !person.session.methods.includes(TWO_STEPS);
}
