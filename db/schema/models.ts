import { boolean, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named } from "./columns";
import { orgId } from "./organizations";

export const models = pgTable(
  "models",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    /** The model as a Casbin model.conf. */
    text: text().notNull(),
    /** It comes from GATEHOUSE_POLICY_DIR, and only its file changes it. */
    static: boolean().notNull().default(false),
  },
  (table) => [uniqueIndex("models_name").on(table.orgId, table.name)],
);

export type Model = typeof models.$inferSelect;
