import { bigint, boolean, foreignKey, index, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { named, time } from "./columns";
import { models } from "./models";
import { orgId } from "./organizations";

/** Casdoor's adapters, kept as names only: every rule lives in Gatehouse's own database. */
export const adapters = pgTable("adapters", { ...named(), orgId: orgId() }, (table) => [
  uniqueIndex("adapters_name").on(table.orgId, table.name),
]);

/** A model with raw rules: Casdoor's enforcer. */
export const ruleSets = pgTable(
  "rule_sets",
  {
    ...named(),
    orgId: orgId(),
    description: text().notNull().default(""),
    modelId: text().notNull(),
    adapterId: text().references(() => adapters.id, { onDelete: "set null" }),
    /** It comes from GATEHOUSE_POLICY_DIR. */
    static: boolean().notNull().default(false),
    /** Why the files of a static set were last refused. Empty while they are good. */
    fileProblem: text().notNull().default(""),
  },
  (table) => [
    uniqueIndex("rule_sets_name").on(table.orgId, table.name),
    // In Casdoor two enforcers on one adapter share their rules. Here they would not, so it is refused.
    uniqueIndex("rule_sets_adapter").on(table.adapterId),
    foreignKey({ name: "rule_sets_model", columns: [table.modelId], foreignColumns: [models.id] }),
  ],
);

/** One line of a policy.csv. It is never edited in place: a change removes one and adds another. */
export const rules = pgTable(
  "rules",
  {
    /** Also the order of the rules, which decides ties under a priority effect. */
    id: bigint({ mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    ruleSetId: text()
      .notNull()
      .references(() => ruleSets.id, { onDelete: "cascade" }),
    ptype: text().notNull(),
    values: text().array().notNull(),
    /** A digest of the type and the values, which can be too long for an index themselves. */
    fingerprint: text().notNull(),
    description: text().notNull().default(""),
    active: boolean().notNull().default(true),
    /** It comes from a file, and only that file changes it. */
    static: boolean().notNull().default(false),
    author: text().notNull(),
    createdAt: time().notNull().defaultNow(),
  },
  (table) => [
    uniqueIndex("rules_once").on(table.ruleSetId, table.fingerprint),
    index("rules_in_order").on(table.ruleSetId, table.id),
  ],
);

export type Adapter = typeof adapters.$inferSelect;
export type RuleSet = typeof ruleSets.$inferSelect;
export type Rule = typeof rules.$inferSelect;
