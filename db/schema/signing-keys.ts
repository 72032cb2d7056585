import { sql } from "drizzle-orm";
import { boolean, pgTable, uniqueIndex } from "drizzle-orm/pg-core";
import { named } from "./columns";
import { orgId } from "./organizations";

/** Casdoor's certs. */
export const signingKeys = pgTable(
  "signing_keys",
  {
    ...named(),
    orgId: orgId(),
    /** Signs for the applications that name no key. */
    isDefault: boolean().notNull().default(false),
  },
  (table) => [
    uniqueIndex("signing_keys_name").on(table.orgId, table.name),
    uniqueIndex("signing_keys_default")
      .on(table.orgId)
      .where(sql`${table.isDefault}`),
  ],
);

export type SigningKey = typeof signingKeys.$inferSelect;
