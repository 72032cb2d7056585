import { applications } from "@/db/schema";
import type { Context } from "@/lib/context";

/** The sites that some application's redirect URI is on. */
export async function registeredOrigins(ctx: Context): Promise<Set<string>> {
  const rows = await ctx.db.select({ uris: applications.redirectUris }).from(applications);
  // Any other scheme has the origin "null", which every sandboxed page shares.
  const web = rows.flatMap(({ uris }) => uris).filter((uri) => /^https?:/i.test(uri) && URL.canParse(uri));
  return new Set(web.map((uri) => new URL(uri).origin));
}
