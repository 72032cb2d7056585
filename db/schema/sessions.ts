import { index, pgTable, text } from "drizzle-orm/pg-core";
import { id, textList, time } from "./columns";
import { userId } from "./users";

export const sessions = pgTable(
  "sessions",
  {
    id: id(),
    userId: userId(),
    /** How the person proved who they are, as RFC 8176 values. */
    methods: textList(),
    ip: text(),
    userAgent: text().notNull().default(""),
    authenticatedAt: time().notNull(),
    createdAt: time().notNull(),
    lastSeenAt: time().notNull(),
    expiresAt: time().notNull(),
  },
  (table) => [index("sessions_user").on(table.userId), index("sessions_expiry").on(table.expiresAt)],
);

export type Session = typeof sessions.$inferSelect;
