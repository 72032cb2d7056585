import { pgTable, text } from "drizzle-orm/pg-core";
import { userId } from "./users";

/** An address that someone signed up with and did not prove. Accounts that an admin made or imported have none. */
export const addressClaims = pgTable("address_claims", { userId: userId().primaryKey(), email: text().notNull() });
