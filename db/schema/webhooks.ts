import { boolean, index, integer, jsonb, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { id, named, textList, time } from "./columns";
import { orgId } from "./organizations";

export const webhooks = pgTable(
  "webhooks",
  {
    ...named(),
    orgId: orgId(),
    url: text().notNull(),
    enabled: boolean().notNull().default(true),
    events: textList(),
    /** The fields of `object` to send, or the one word `All`. */
    objectFields: text().array().notNull().default(["All"]),
    /** `record` is Casdoor's audit record. */
    payloadFormat: text({ enum: ["event", "record"] })
      .notNull()
      .default("event"),
    /** Custom headers, as the JSON of `{name, value}[]`. */
    sealedHeaders: text(),
    sealedSecret: text().notNull(),
    /** The secret before the last rotation, which signs as well until `oldSecretExpiresAt`. */
    sealedOldSecret: text(),
    oldSecretExpiresAt: time(),
    maxRetries: integer().notNull().default(3),
    /** Seconds before the first retry. */
    retryInterval: integer().notNull().default(30),
  },
  (table) => [uniqueIndex("webhooks_name").on(table.orgId, table.name)],
);

/** One event on its way to one webhook. */
export const deliveries = pgTable(
  "deliveries",
  {
    /** The `webhook-id` header, the same in every attempt. */
    id: id(),
    orgId: orgId(),
    webhookId: text()
      .notNull()
      .references(() => webhooks.id, { onDelete: "cascade" }),
    event: text().notNull(),
    /** Text, because the signature covers its exact bytes. */
    body: text().notNull(),
    state: text({ enum: ["pending", "success", "retrying", "failed"] })
      .notNull()
      .default("pending"),
    attempts: integer().notNull().default(0),
    /** Goes up with each attempt and replay, which voids any job queued before. */
    turn: integer().notNull().default(0),
    /** As sent, but for the values of custom headers. */
    lastRequest: jsonb().$type<{ url: string; headers: Record<string, string> }>(),
    lastStatusCode: integer(),
    lastResponse: text(),
    lastError: text(),
    lastAttemptAt: time(),
    nextRetryAt: time(),
    createdAt: time().notNull(),
  },
  (table) => [
    index("deliveries_org").on(table.orgId, table.createdAt),
    index("deliveries_webhook").on(table.webhookId, table.createdAt),
  ],
);

export type Webhook = typeof webhooks.$inferSelect;
export type Delivery = typeof deliveries.$inferSelect;
