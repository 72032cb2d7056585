import { and, eq, not } from "drizzle-orm";
import { applications, consoleGrants, organizations, users, type JobRun } from "@/db/schema";
import { system, type Actor } from "@/lib/access/actor";
import { applicationActor } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";

export function actorId(actor: Actor): string | null {
  return "id" in actor ? actor.id : null;
}

/** Whoever started the run, with the rights they have now. Signing out does not stop their job. */
export async function starterOf({ db }: Context, { actorKind, actorId: id, ip }: JobRun): Promise<Actor> {
  if (actorKind === "system") return system;
  if (id === null) throw new Refusal("job.starter_gone");

  if (actorKind === "application") {
    const [application] = await db.select().from(applications).where(eq(applications.id, id));
    if (!application) throw new Refusal("job.starter_gone");
    return applicationActor(application, ip);
  }

  const [user] = await db
    .select({ name: users.name, orgId: users.orgId, orgName: organizations.name })
    .from(users)
    .innerJoin(organizations, eq(organizations.id, users.orgId))
    .where(and(eq(users.id, id), not(users.disabled)));
  if (!user) throw new Refusal("job.starter_gone");
  const grants = await db
    .select({ role: consoleGrants.role, orgId: consoleGrants.orgId })
    .from(consoleGrants)
    .where(eq(consoleGrants.userId, id));
  const name = `${user.orgName}/${user.name}`;
  return { kind: "user", id, orgId: user.orgId, name, sessionId: null, inJob: true, ip, grants };
}
