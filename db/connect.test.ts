import { sql } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "@/test/database";
import { connect } from "./connect";

async function connected(options = "") {
  const database = await createDatabase();
  onTestFinished(database.drop);
  const url = new URL(database.url);
  url.searchParams.set("options", options);
  const { pool, db } = connect(url.href, () => {}, 1);
  onTestFinished(() => pool.end());
  return { pool, db };
}

test("a connection that breaks as a transaction begins gives up its place in the pool", async () => {
  const { pool, db } = await connected();
  pool.once("acquire", (client) => client.connection.stream.destroy());
  await expect(db.transaction(async () => {})).rejects.toThrow("begin");
  expect(pool.totalCount).toBe(0);
  expect(await db.transaction(async () => "done")).toBe("done");
});

test("a server's own date style and isolation level do not apply", async () => {
  const { db } = await connected("-c datestyle=SQL,DMY -c default_transaction_isolation=serializable");
  const at = new Date("2030-02-01T12:00:00Z");
  const { rows } = await db.transaction((tx) =>
    tx.execute(sql`select ${at}::timestamptz as at, current_setting('transaction_isolation') as isolation`),
  );
  expect([new Date(rows[0].at), rows[0].isolation]).toEqual([at, "read committed"]);
});
