import { identities, providers } from "@/db/schema";
import { posted, type World } from "../probe";

async function linked({ instance, ctx, org, fresh }: World) {
  const user = await instance.addUser(org, fresh(), { passwordHash: "a hash" });
  const [provider] = await ctx.db.insert(providers).values({ orgId: org.id, name: fresh(), type: "oidc" }).returning();
  const link = { orgId: org.id, userId: user.id, providerId: provider.id, upstreamId: fresh() };
  await ctx.db.insert(identities).values({ ...link, createdAt: ctx.now(), refreshedAt: ctx.now() });
  return { user, provider };
}

export const actions = {
  unlinkAction: async (world: World) => {
    const { user, provider } = await linked(world);
    return { args: posted({ userId: user.id, providerId: provider.id }) };
  },
};

export const routes = {
  "POST /api/unlink": async (world: World) => {
    const { user, provider } = await linked(world);
    return { body: { providerName: provider.name, user: { owner: world.org.name, name: user.name } } };
  },
};
