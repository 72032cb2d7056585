import type { Provider } from "@/db/schema";
import { Refusal } from "@/lib/refusal";
import { addressOf } from "./presets";
import { requireTls } from "./require-tls";
import { ADDRESS_FIELDS, addressesOf, typeLabels } from "./schemas";

/** The shared tenants (`common` and its kin) have no one issuer, and would let in any organization's accounts. */
const MICROSOFT_ISSUER = /^https:\/\/[^/]+\/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\/v2\.0$/;

/** A provider has the addresses that its type needs, and no others. */
export function checkAddresses(provider: Provider): void {
  const { type } = provider;
  for (const field of ADDRESS_FIELDS) {
    requireTls(provider[field], field);
    const needed = addressesOf[type].includes(field);
    if (needed ? addressOf(provider, field) : !provider[field]) continue;
    const message = `${typeLabels[type]} ${needed ? "needs an address" : "takes no address"} in ${field}.`;
    throw new Refusal("input.invalid", { field, message });
  }
  if (type === "microsoft" && !MICROSOFT_ISSUER.test(provider.issuer)) {
    const message = "Write the issuer as https://login.microsoftonline.com/<directory id>/v2.0, with your tenant's id.";
    throw new Refusal("input.invalid", { field: "issuer", message });
  }
}
