import { applicationProviders, providers } from "@/db/schema";
import { posted } from "../probe";

/** Starting with plain OAuth calls nobody, so the addresses need no server. */
async function offeredProvider({ instance, ctx, org, fresh }) {
  const url = "https://sso.example.com/oauth";
  const addresses = { authorizationUrl: url, tokenUrl: url, userinfoUrl: url };
  const credentials = { clientId: "gatehouse", sealedSecret: await ctx.vault.seal("a secret") };
  const [{ id: providerId }] = await ctx.db
    .insert(providers)
    .values({ orgId: org.id, name: fresh(), type: "oauth", ...addresses, ...credentials })
    .returning();
  const application = await instance.addApp(org, fresh());
  await ctx.db.insert(applicationProviders).values({ applicationId: application.id, providerId });
  return posted({ providerId });
}

export const actions = {
  startLinkAction: async (world) => ({ own: true, args: await offeredProvider(world) }),
  startProviderTestAction: async (world) => ({ args: await offeredProvider(world) }),
};
