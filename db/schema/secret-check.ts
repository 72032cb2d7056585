import { boolean, pgTable, text } from "drizzle-orm/pg-core";

/** One row, sealed at the first start, by which later starts tell whether they were given the same secret. */
export const secretCheck = pgTable("secret_check", {
  singleton: boolean().primaryKey().default(true),
  sealedProof: text().notNull(),
});
