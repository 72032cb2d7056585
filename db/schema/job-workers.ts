import { pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

/** The heartbeat of each running worker pool, under the id with which it locks jobs. */
export const jobWorkers = pgTable("job_workers", {
  id: text().primaryKey(),
  seenAt: time().notNull().defaultNow(),
});
