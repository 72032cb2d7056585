import { boolean, json, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { id, time } from "./columns";
import { orgId } from "./organizations";

/** What a request is put to, within its organization. By name, as applications ask: a rename breaks their calls too. */
export type Asked =
  | { kind: "all" }
  | { kind: "permission" | "model"; name: string }
  | { kind: "resource"; resource: string }
  | { kind: "rule-set"; name: string };

/** A request with the answer that it must keep getting. */
export const policyTests = pgTable(
  "policy_tests",
  {
    id: id(),
    orgId: orgId(),
    name: text().notNull(),
    selector: json().$type<Asked>().notNull(),
    /** Not jsonb, which refuses some strings that a request may hold. */
    request: json().$type<unknown[]>().notNull(),
    /** True for allow. */
    expected: boolean().notNull(),
    createdAt: time().notNull().defaultNow(),
  },
  (table) => [uniqueIndex("policy_tests_name").on(table.orgId, table.name)],
);

export type PolicyTest = typeof policyTests.$inferSelect;
