import { sql } from "drizzle-orm";
import { authenticators, passkeys, recoveryCodes, users } from "@/db/schema";
import type { Context } from "@/lib/context";
import { MASK } from "../shapes";
import type { Row } from "./layout";

interface StoredFactors {
  sealedSecret: string | null;
  codeHashes: string[];
  hasPasskey: boolean;
}

/** A column for a query of users. */
export const storedFactors = sql<StoredFactors>`json_build_object(
  'sealedSecret', (select sealed_secret from ${authenticators} where user_id = ${users}.id),
  'codeHashes', array(select code_hash from ${recoveryCodes} where user_id = ${users}.id),
  'hasPasskey', exists(select from ${passkeys} where user_id = ${users}.id)
)`;

/** Says that there is a second step even where it cannot be written, so that no import leaves the user with one. */
export async function factorFields(ctx: Context, stored: StoredFactors, secrets: boolean): Promise<Row> {
  const { sealedSecret, codeHashes, hasPasskey } = stored;
  if (!sealedSecret) return hasPasskey ? { preferredMfaType: "passkey" } : {};
  if (!secrets) return { preferredMfaType: "app", totpSecret: MASK };
  const totpSecret = await ctx.vault.open(sealedSecret);
  return { preferredMfaType: "app", totpSecret, recoveryCodeHashes: codeHashes.toSorted() };
}
