import { pgTable, text } from "drizzle-orm/pg-core";
import { userId } from "./users";

/** The users who mirror someone at a remote IAM. Each has the id that the IAM gave them. */
export const iamUsers = pgTable("iam_users", {
  userId: userId().primaryKey(),
  /** Where they last signed in. */
  iamUrl: text().notNull(),
});
