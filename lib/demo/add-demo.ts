import { system } from "@/lib/access/actor";
import { knowsSecret } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { StartupError } from "@/lib/instance/startup-error";
import { createOrganization, deleteOrganization } from "@/lib/organizations/write-organizations";
import { isRefusal } from "@/lib/refusal";
import { addAccess } from "./access";
import { addApplications } from "./applications";
import { DEMO_APPLICATION, DEMO_ORGANIZATION, type Demo } from "./demo";
import { addInvitations } from "./invitations";
import { addPeople, signIns } from "./people";
import { addRuleSets } from "./rule-sets";

type Secrets = Pick<Demo, "password" | "clientSecret">;

/** Through the same operations as the console, so the sample has a true history. */
async function build(ctx: Context, secrets: Secrets): Promise<void> {
  const { id } = await createOrganization(ctx, system, { name: DEMO_ORGANIZATION, displayName: "Northwind" });
  const demo = { ctx, orgId: id, ...secrets };
  try {
    await addAccess(demo, await addPeople(demo));
    await addApplications(demo);
    await addRuleSets(demo);
    await addInvitations(demo);
  } catch (error) {
    await deleteOrganization(ctx, system, id);
    throw error;
  }
}

/** Adds the sample organization unless it is there, and returns how to get into it. */
export async function addDemo(ctx: Context): Promise<string[]> {
  // Derived, so that they differ between instances and can still be printed at every start.
  const password = ctx.vault.derive("demo password").slice(0, 16);
  const clientSecret = ctx.vault.derive("demo client secret").slice(0, 40);

  try {
    await build(ctx, { password, clientSecret });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (error.code !== "organization.name_taken") throw new StartupError(`The demo was not added. ${error.message}`);
    const client = await ctx.clients.find(DEMO_APPLICATION);
    if (!client || !knowsSecret(client, clientSecret)) {
      return [`An organization named ${DEMO_ORGANIZATION} exists already. Delete it to get a fresh demo.`];
    }
  }

  return [
    `Demo: sign in at ${ctx.config.url}/?application=${DEMO_APPLICATION} with the password ${password}`,
    ...signIns.map(({ email, role }) => `  ${email.padEnd(26)}${role}`),
    "Ask for a decision:",
    `  curl -u ${DEMO_APPLICATION}:${clientSecret} '${ctx.config.url}/api/enforce?owner=${DEMO_ORGANIZATION}' -d '["${DEMO_ORGANIZATION}/ana","tickets","write"]'`,
  ];
}
