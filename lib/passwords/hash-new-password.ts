import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { Refusal } from "@/lib/refusal";
import { newPassword } from "./schemas";

/** Checks a password that someone chose, and hashes it. Hashing is slow, so do it before opening a transaction. */
export async function hashNewPassword(ctx: Context, password: string, field = "password"): Promise<string> {
  requireLocalPasswords(ctx, field);
  const [issue] = newPassword.safeParse(password).error?.issues ?? [];
  if (issue) throw new Refusal("input.invalid", { field, message: issue.message });

  // The list leaves out runs of one character, which are as easy to guess as anything on it.
  const folded = password.toLowerCase();
  if (ctx.commonPasswords.has(folded) || new Set(folded).size === 1) throw new Refusal("password.common", { field });
  return ctx.hasher.hash(password);
}
