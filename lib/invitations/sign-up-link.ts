import { and, desc, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, type Invitation } from "@/db/schema";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import type { Context } from "@/lib/context";

/** Where the code is used. There is no such place while every application it is for has closed its sign-up. */
export async function signUpLink(
  ctx: Context,
  db: Database,
  { orgId, applicationId }: Pick<Invitation, "orgId" | "applicationId">,
  code: string,
): Promise<string | undefined> {
  const { id, name, allowSignIn, allowSignUp, allowPassword, createdAt } = applications;
  const chosen = applicationId ? eq(id, applicationId) : undefined;
  const [door] = await db
    .select({ name })
    .from(applications)
    .where(and(eq(applications.orgId, orgId), chosen, eq(allowSignIn, true), eq(allowSignUp, true)))
    .orderBy(desc(eq(name, BUILT_IN_APPLICATION)), desc(allowPassword), createdAt)
    .limit(1);
  return door && `${ctx.config.url}/signup?${new URLSearchParams({ application: door.name, invitationCode: code })}`;
}
