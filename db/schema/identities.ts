import { boolean, index, pgTable, text, uniqueIndex } from "drizzle-orm/pg-core";
import { id, time } from "./columns";
import { orgId } from "./organizations";
import { providerId } from "./providers";
import { userId } from "./users";

/** A user's account at a provider. The interface calls it a linked account. */
export const identities = pgTable(
  "identities",
  {
    id: id(),
    orgId: orgId(),
    userId: userId(),
    providerId: providerId(),
    /** The provider's id for the account, and the only thing that a sign-in is matched by. */
    upstreamId: text().notNull(),
    /** As the provider last gave it, so that people can recognize the account. */
    username: text().notNull().default(""),
    /** Likewise, but while it is also the user's address, the two change together. */
    email: text(),
    /** Made before anyone had proven the user's address, so possibly by a stranger who only claimed it. */
    beforeProof: boolean().notNull().default(false),
    createdAt: time().notNull(),
    refreshedAt: time().notNull(),
    lastUsedAt: time(),
  },
  (table) => [
    uniqueIndex("identities_upstream").on(table.providerId, table.upstreamId),
    uniqueIndex("identities_user").on(table.userId, table.providerId),
    index("identities_created").on(table.orgId, table.createdAt),
  ],
);

export type Identity = typeof identities.$inferSelect;
