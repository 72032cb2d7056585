import { eq } from "drizzle-orm";
import { applications } from "@/db/schema";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { endSessions } from "./end-sessions";
import type { SignedIn } from "./find-session";

export async function signOut(ctx: Context, { actor, user, session }: SignedIn): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    if (await endSessions(tx, user.id, { only: session.id })) record("logout", { object: user });
  });
}

/** A sign-in page that will know this person: `/` alone knows only the built-in organization. */
export async function signInPageOf(ctx: Context, { organization }: SignedIn): Promise<string> {
  if (organization.name === BUILT_IN_ORGANIZATION) return "/";
  const [oldest] = await ctx.db
    .select({ application: applications.name })
    .from(applications)
    .where(eq(applications.orgId, organization.id))
    .orderBy(applications.createdAt)
    .limit(1);
  return oldest ? `/?${new URLSearchParams(oldest)}` : "/";
}
