import { and, eq, not } from "drizzle-orm";
import { consoleGrants, organizations, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { endLinks, issueLink } from "@/lib/links/links";
import { Refusal } from "@/lib/refusal";
import { doorOf } from "@/lib/sign-in/doors";

export interface RecoveryLink {
  /** `org/name` */
  owner: string;
  url: string;
}

/**
 * A link for each enabled owner with this address: one, unless organizations share it. It takes no actor, as only the
 * command may call it, and whoever runs that holds the database already.
 */
export async function issueRecoveryLinks(ctx: Context, email: string): Promise<RecoveryLink[]> {
  const owners = await ctx.db
    .select({ user: users, organization: organizations.name })
    .from(users)
    .innerJoin(consoleGrants, and(eq(consoleGrants.userId, users.id), eq(consoleGrants.role, "owner")))
    .innerJoin(organizations, eq(organizations.id, users.orgId))
    .where(not(users.disabled))
    .orderBy(users.createdAt);
  const named = owners.filter(({ user }) => user.email === email.trim().toLowerCase());
  if (named.length === 0) throw notAnOwner(owners.flatMap(({ user }) => user.email ?? []));

  const issued: RecoveryLink[] = [];
  for (const { user, organization } of named) {
    const application = await doorOf(ctx, user.orgId);
    const token = await change(ctx, system, async (tx, record) => {
      await endLinks(tx, "recover", user.id);
      record("issue-recovery-link", { object: user });
      return issueLink(ctx, tx, "recover", user);
    });
    const query = new URLSearchParams({ token, ...(application && { application }) });
    issued.push({ owner: `${organization}/${user.name}`, url: new URL(`/recover?${query}`, ctx.config.url).href });
  }
  return issued;
}

function notAnOwner(addresses: string[]): Refusal {
  const message = `No enabled owner has that address. Use one of: ${addresses.join(", ")}.`;
  return new Refusal("recovery.no_owner", addresses.length > 0 ? { message } : {});
}
