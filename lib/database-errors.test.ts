import { expect, test } from "vitest";
import { testInstance } from "@/test/instance";
import { asRefusal } from "./database-errors";

test("a transaction that loses its connection is an outage, not a fault of ours", async () => {
  const { ctx } = await testInstance();
  const cut = ctx.db.transaction(async (tx) => {
    await tx.execute("select pg_terminate_backend(pg_backend_pid())").catch(() => {});
    await tx.execute("select 1");
  });
  expect(asRefusal(await cut.catch((error) => error))).toMatchObject({ code: "server.unavailable", status: 503 });
});
