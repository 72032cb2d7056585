import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";

/** In front of a remote IAM, no password is set, checked or reset here. */
export function requireLocalPasswords(ctx: Pick<Context, "config">, field?: string): void {
  if (ctx.config.iam) throw new Refusal("iam.keeps_passwords", { field });
}
