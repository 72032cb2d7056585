import { id, version } from "@/lib/schemas";
import { claimMapping, offer, providerSettings, providerType } from "./schemas";

/** A type's form has only the fields that the type uses. The switches are in all of them. */
const connection = providerSettings.omit({ mapping: true }).partial().required({ name: true }).extend({
  enabled: providerSettings.shape.enabled,
  pkce: providerSettings.shape.pkce,
  trustEmail: providerSettings.shape.trustEmail,
});

export const creationForm = connection.extend({ orgId: id, type: providerType });
export const connectionForm = connection.extend({ id, version });
export const mappingForm = claimMapping.extend({ providerId: id, version });
export const offerForm = offer.extend({ id, version });
