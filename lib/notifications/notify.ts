import { sql } from "drizzle-orm";
import type { Database } from "@/db/connect";

/** Reaches every listening node when `tx` commits. A payload holds under 8,000 bytes, so send ids, not data. */
export async function notify(tx: Database, channel: string, payload: string): Promise<void> {
  await tx.execute(sql`select pg_notify(${channel}, ${payload})`);
}
