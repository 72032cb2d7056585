import { eq } from "drizzle-orm";
import { organizations } from "@/db/schema";
import type { Context } from "@/lib/context";
import { doorOf } from "@/lib/sign-in/doors";

/** The application to sign in through, for a link that names only the organization. */
export async function doorOfNamed(ctx: Context, name: string): Promise<string | undefined> {
  const [organization] = await ctx.db.select().from(organizations).where(eq(organizations.name, name));
  return organization && doorOf(ctx, organization.id);
}
