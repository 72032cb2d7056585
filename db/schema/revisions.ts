import { sql } from "drizzle-orm";
import { bigint, index, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

// None of these tables has a foreign key. A change writes them last, while it holds its other rows, and checking a key would
// then wait for the organization's row, whose holder may be waiting for one of those.

/** Each organization's latest revision. Its row is the lock that puts the organization's changes in order. */
export const policyHeads = pgTable("policy_heads", {
  orgId: text().primaryKey(),
  revision: bigint({ mode: "number" }).notNull(),
});

export const policyRevisions = pgTable(
  "policy_revisions",
  {
    orgId: text().notNull(),
    revision: bigint({ mode: "number" }).notNull(),
    at: time().notNull(),
    authorKind: text({ enum: ["user", "application", "anonymous", "system"] }).notNull(),
    authorId: text(),
    authorName: text().notNull(),
    /** What the author did: "changed the role editor". */
    summary: text().notNull().default(""),
    /** How many facts it began, changed or ended. */
    size: integer().notNull().default(0),
    /** A `PolicyDelta`. Null when the change was too large for one, so that nodes load the policy again. */
    delta: jsonb(),
  },
  (table) => [primaryKey({ columns: [table.orgId, table.revision] })],
);

/**
 * Every row that a policy has ever had, with the revisions in which it held. A migration that changes one of the
 * tables in lib/history/kinds.ts has to change `value` here in the same way.
 */
export const policyFacts = pgTable(
  "policy_facts",
  {
    orgId: text().notNull(),
    kind: text().notNull(),
    /** The object that the row is, or belongs to. */
    ownerId: text().notNull(),
    /** The other end of a link, or a rule's fingerprint. Empty for an object. */
    key: text().notNull(),
    /** The row's other columns. */
    value: jsonb().notNull(),
    since: bigint({ mode: "number" }).notNull(),
    /** The first revision without it. Null while it holds. */
    until: bigint({ mode: "number" }),
  },
  (table) => [
    index("policy_facts_owner").on(table.ownerId, table.kind, table.key),
    index("policy_facts_target")
      .on(table.key)
      .where(sql`until is null and kind <> 'rule'`),
    index("policy_facts_since").on(table.orgId, table.since),
    index("policy_facts_until")
      .on(table.orgId, table.until)
      .where(sql`until is not null`),
  ],
);
