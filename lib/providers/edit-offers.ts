import type { Actor } from "@/lib/access/actor";
import { getApplication } from "@/lib/applications/read-applications";
import { updateApplication } from "@/lib/applications/write-applications";
import type { Context } from "@/lib/context";
import type { Offer } from "./schemas";

interface Target {
  id: string;
  version?: number;
}

async function editOffers(
  ctx: Context,
  actor: Actor,
  target: Target,
  edit: (all: Offer[]) => Offer[],
): Promise<boolean> {
  const { id, version, providers } = await getApplication(ctx, actor, target.id);
  return updateApplication(ctx, actor, id, { version: target.version ?? version, providers: edit(providers) });
}

/** Adds a provider to an application, or changes what it may do there. */
export function offerProvider(ctx: Context, actor: Actor, application: Target, offer: Offer): Promise<boolean> {
  return editOffers(ctx, actor, application, (all) => {
    const index = all.findIndex(({ providerId }) => providerId === offer.providerId);
    return index < 0 ? [...all, offer] : all.with(index, offer);
  });
}

export function withdrawProvider(ctx: Context, actor: Actor, application: Target, id: string): Promise<boolean> {
  return editOffers(ctx, actor, application, (all) => all.filter(({ providerId }) => providerId !== id));
}
