import type { Database } from "@/db/connect";
import { keyPairs, signingKeys, type SigningKey } from "@/db/schema";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import type { Material } from "./material";
import { DEFAULT_KEY_NAME } from "./schemas";

export const conflicts = {
  signing_keys_name: (): Refusal => new Refusal("key.name_taken", { field: "name" }),
  key_pairs_pkey: (): Refusal => new Refusal("key.kid_taken", { field: "kid" }),
  signing_keys_org_id_organizations_id_fk: (): Refusal => new Refusal("organization.not_found"),
};

export async function insertKey(
  tx: Database,
  fields: typeof signingKeys.$inferInsert,
  material: Material,
): Promise<SigningKey> {
  const key = only(await onViolation(tx.insert(signingKeys).values(fields).returning(), conflicts));
  await onViolation(tx.insert(keyPairs).values({ ...material, signingKeyId: key.id }), conflicts);
  return key;
}

/** SDKs check neither issuer nor audience, so only a key of its own keeps an organization's tokens from another's. */
export function insertDefaultKey(tx: Database, orgId: string, material: Material): Promise<SigningKey> {
  return insertKey(tx, { orgId, name: DEFAULT_KEY_NAME, isDefault: true }, material);
}
