import { and, eq, gt } from "drizzle-orm";
import { setupLinks } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { finishSignIn, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { digest, randomToken } from "@/lib/tokens";
import { createFirstOwner, hasOwner } from "./first-owner";
import type { SetupForm } from "./schemas";

export const SETUP_LINK_HOURS = 24;

export async function issueSetupLink(ctx: Context): Promise<string> {
  const token = randomToken();
  const expiresAt = new Date(ctx.now().getTime() + SETUP_LINK_HOURS * 3_600_000);
  await ctx.db.insert(setupLinks).values({ tokenHash: digest(token), expiresAt });
  return `${ctx.config.url}/setup?token=${token}`;
}

/** Looks without spending it. */
export async function isSetupToken(ctx: Context, token: string): Promise<boolean> {
  const live = and(eq(setupLinks.tokenHash, digest(token)), gt(setupLinks.expiresAt, ctx.now()));
  return (await ctx.db.$count(setupLinks, live)) > 0;
}

export async function requireSetupToken(ctx: Context, token: string): Promise<void> {
  if (await isSetupToken(ctx, token)) return;
  throw new Refusal((await hasOwner(ctx)) ? "setup.done" : "setup.invalid_link");
}

/** Makes the link's holder the first owner, and signs them in. */
export async function completeSetup(ctx: Context, visit: Visit, input: SetupForm): Promise<SignInStep> {
  const { token, name: displayName, email, password } = input;
  await requireSetupToken(ctx, token);
  const owner = await createFirstOwner(ctx, anonymous(visit.ip), { displayName, email, password });
  if (!owner) throw new Refusal("setup.done");
  return finishSignIn(ctx, visit, owner, ["pwd"]);
}
