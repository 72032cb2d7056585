import { bigint, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

// Neither table has a foreign key. A change writes them last, while it holds its other rows, and checking a key would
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
    /** A `PolicyDelta`. Null when the change was too large for one, so that nodes load the policy again. */
    delta: jsonb(),
  },
  (table) => [primaryKey({ columns: [table.orgId, table.revision] })],
);
