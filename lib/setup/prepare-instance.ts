import { eq } from "drizzle-orm";
import { applications, organizations } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import type { Context } from "@/lib/context";
import { addDemo } from "@/lib/demo/add-demo";
import { StartupError } from "@/lib/instance/startup-error";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { isRefusal } from "@/lib/refusal";
import { email } from "@/lib/schemas";
import { insertDefaultKey } from "@/lib/signing-keys/insert-key";
import { makeMaterial } from "@/lib/signing-keys/material";
import { randomToken } from "@/lib/tokens";
import { applyInitData } from "./apply-init-data";
import { createFirstOwner, hasOwner } from "./first-owner";
import { issueSetupLink, SETUP_LINK_HOURS } from "./setup-link";

/** The organization and application that the portal stands on. */
export async function ensureBuiltIns(ctx: Context): Promise<void> {
  if (await ctx.db.$count(organizations, eq(organizations.name, BUILT_IN_ORGANIZATION))) return;
  const material = await makeMaterial(ctx, BUILT_IN_ORGANIZATION);
  await ctx.db.transaction(async (tx) => {
    const [created] = await tx
      .insert(organizations)
      .values({ name: BUILT_IN_ORGANIZATION, displayName: "Gatehouse" })
      .onConflictDoNothing()
      .returning();
    if (!created) return;
    await insertDefaultKey(tx, created.id, material);
    await tx
      .insert(applications)
      .values({ orgId: created.id, name: BUILT_IN_APPLICATION, displayName: "Gatehouse", clientId: randomToken() });
  });
}

/** Once there is an owner the admin variables are not read, so they never undo an edit. */
async function ensureOwner(ctx: Context): Promise<string[]> {
  if (await hasOwner(ctx)) return [];
  const { admin } = ctx.config;
  if (!admin) {
    return [
      `${ctx.config.iam ? "Become" : "Create"} the first admin here (the link works once, for ${SETUP_LINK_HOURS} hours):`,
      await issueSetupLink(ctx),
    ];
  }

  const address = email.safeParse(admin.email).data;
  if (!address) throw new StartupError("GATEHOUSE_ADMIN_EMAIL must be an email address, such as admin@example.com.");
  try {
    const fields = { name: "admin", displayName: "Admin", email: address, password: admin.password };
    return (await createFirstOwner(ctx, system, fields)) ? [`Created the first admin. Sign in as ${address}.`] : [];
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (error.field === "password") throw new StartupError(`GATEHOUSE_ADMIN_PASSWORD was refused. ${error.message}`);
    throw new StartupError(
      "A user named admin, or with GATEHOUSE_ADMIN_EMAIL, exists already; unset the admin variables to get a setup link.",
    );
  }
}

/** Makes a migrated database ready for use, and returns what the person starting it should be told. */
export async function prepareInstance(ctx: Context, { demo }: { demo: boolean }): Promise<string[]> {
  if (demo && ctx.config.iam)
    throw new StartupError("--demo needs passwords of its own; unset the IAM_ variables to use it.");
  await ensureBuiltIns(ctx);
  // The admin variables come before the file, whose own admin may be a stock one. A setup link is a last resort.
  const steps = ctx.config.admin ? [ensureOwner, applyInitData] : [applyInitData, ensureOwner];
  const notices: string[] = [];
  for (const step of steps) notices.push(...(await step(ctx)));
  if (!demo) return notices;
  return [...notices, ...(notices.length > 0 ? [""] : []), ...(await addDemo(ctx))];
}
