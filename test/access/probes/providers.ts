import { system } from "@/lib/access/actor";
import { createApplication } from "@/lib/applications/write-applications";
import { createProvider } from "@/lib/providers/write-providers";
import { objectProbes, posted } from "../probe";

const make = ({ ctx, org, fresh }) => createProvider(ctx, system, { orgId: org.id, name: fresh(), type: "github" });

export const routes = objectProbes(
  "provider",
  async (world) => ({ owner: world.org.name, name: (await make(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh(), category: "OAuth", type: "GitHub" }),
);

async function onOffer(world) {
  const { ctx, org, fresh } = world;
  const providerId = (await make(world)).id;
  const providers = [{ providerId, canSignIn: true, canSignUp: true, canUnlink: true, requiredGroups: [] }];
  const { id } = await createApplication(ctx, system, { orgId: org.id, name: fresh(), providers });
  return { args: posted({ id, providerId }) };
}

export const actions = {
  createProviderAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh(), type: "github" }) }),
  updateProviderAction: async (world) => ({ args: posted({ id: (await make(world)).id, name: world.fresh() }) }),
  updateMappingAction: async (world) => ({ args: posted({ providerId: (await make(world)).id, id: "uid" }) }),
  deleteProviderAction: async (world) => ({ args: posted({ id: (await make(world)).id }) }),
  offerProviderAction: onOffer,
  withdrawProviderAction: onOffer,
};
