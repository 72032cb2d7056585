import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { applicationId } from "./applications";
import { textList, time } from "./columns";
import { userId } from "./users";

/** A sign-in between its first step and its last. It is no session, and opens nothing but the pages of those steps. */
export const pendingSignIns = pgTable(
  "pending_sign_ins",
  {
    tokenHash: text().primaryKey(),
    userId: userId(),
    /** A digest of the user's address and password hash at the first step. */
    accountHash: text().notNull(),
    applicationId: applicationId(),
    next: text(),
    /** What has been proven so far, as RFC 8176 values. */
    methods: textList(),
    /** How long the session is to last, if less than usual. */
    seconds: integer(),
    expiresAt: time().notNull(),
  },
  (table) => [index("pending_sign_ins_user").on(table.userId), index("pending_sign_ins_expiry").on(table.expiresAt)],
);
