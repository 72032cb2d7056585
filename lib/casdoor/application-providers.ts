import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { NamedOffer } from "@/lib/providers/offers";
import { providerChoices } from "@/lib/providers/read-providers";
import type { Offer } from "@/lib/providers/schemas";
import { Refusal } from "@/lib/refusal";
import { goObject } from "./shapes";

// Go leaves out no flag, and reads a missing one as false.
const flag = z.boolean().default(false);

const item = goObject({
  name: z.string(),
  canSignIn: flag,
  canSignUp: flag,
  canUnlink: flag,
  provider: goObject({ category: z.string().optional() }).optional(),
  // Ours.
  requiredGroups: z.array(z.string()).optional(),
});

type Item = z.infer<typeof item>;

export const providerItems = z.array(item).optional();

/** Casdoor lists an application's captcha, mail and storage here too, and gives every new one its default captcha. */
const signsIn = ({ name, provider }: Item): boolean =>
  name !== "provider_captcha_default" && (provider?.category || "OAuth") === "OAuth";

/** An item that names no required groups keeps the `current` ones: a client that drops the field must not lift them. */
export async function offersFrom(
  ctx: Context,
  actor: Actor,
  orgId: string,
  items: Item[] | undefined,
  current: Offer[] = [],
): Promise<Offer[] | undefined> {
  if (!items) return undefined;
  const known = await providerChoices(ctx, actor, orgId);
  return items.filter(signsIn).map(({ name, canSignIn, canSignUp, canUnlink, requiredGroups }) => {
    const providerId = known.find((provider) => provider.name === name)?.id;
    if (!providerId) {
      const message = `providers: This organization has no provider named "${name}". Add it first.`;
      throw new Refusal("input.invalid", { field: "providers", message });
    }
    const kept = current.find((offer) => offer.providerId === providerId)?.requiredGroups;
    return { providerId, canSignIn, canSignUp, canUnlink, requiredGroups: requiredGroups ?? kept ?? [] };
  });
}

export function presentOffers(owner: string, offers: NamedOffer[]): object[] {
  return offers.map(({ providerId, ...offer }) => ({ owner, ...offer }));
}
