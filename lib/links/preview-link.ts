import type { Context } from "@/lib/context";
import { isRefusal, type Refusal } from "@/lib/refusal";
import { checkLink, type Purpose } from "./links";

/** What a link's page shows: the address it was sent to, or why it does not work. */
export async function previewLink(
  ctx: Context,
  purpose: Purpose,
  token: string,
): Promise<{ email: string; problem?: never } | { problem: Refusal }> {
  try {
    return { email: (await checkLink(ctx, ctx.db, purpose, token)).email ?? "" };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { problem: error };
  }
}
