import { eq } from "drizzle-orm";
import { organizations } from "@/db/schema";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { Refusal } from "@/lib/refusal";
import { brokenRules } from "./rules";
import { newPassword } from "./schemas";

/**
 * Checks a password that someone chose, also against the rules of the organization `orgId`, and hashes it.
 * Hashing is slow, so do it before opening a transaction.
 */
export async function hashNewPassword(
  ctx: Context,
  password: string,
  field = "password",
  orgId?: string,
): Promise<string> {
  requireLocalPasswords(ctx, field);
  const [issue] = newPassword.safeParse(password).error?.issues ?? [];
  if (issue) throw new Refusal("input.invalid", { field, message: issue.message });

  const [organization] = orgId ? await ctx.db.select().from(organizations).where(eq(organizations.id, orgId)) : [];
  const broken = brokenRules(organization?.passwordOptions ?? [], password);
  if (broken.length > 0) throw new Refusal("password.breaks_rules", { field, message: broken.join(" ") });

  // The list leaves out runs of one character, which are as easy to guess as anything on it.
  const folded = password.toLowerCase();
  if (ctx.commonPasswords.has(folded) || new Set(folded).size === 1) throw new Refusal("password.common", { field });
  return ctx.hasher.hash(password);
}
