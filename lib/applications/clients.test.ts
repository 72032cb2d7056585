import { expect, test } from "vitest";
import { connect } from "@/db/connect";
import { asRefusal } from "@/lib/database-errors";
import { testInstance } from "@/test/instance";
import { createClients } from "./clients";

test("another node sees a deleted application go within a second", async () => {
  const { call, addNode, addApp, builtIn, advance } = await testInstance();
  const app = await addApp(builtIn, "shop", { apiAccess: "manage" });
  const other = await addNode();
  expect((await other.call(app, "/api/get-applications")).http).toBe(200);
  await call(app, "/api/delete-application", { name: "shop" });
  advance(1000);
  expect((await other.call(app, "/api/get-applications")).http).toBe(401);
});

test("a known client outlasts the database by 30 s, and then gets a 503", async () => {
  const { ctx, addApp, builtIn, advance, databaseUrl } = await testInstance();
  const { clientId } = await addApp(builtIn, "shop");
  const missing = new URL(databaseUrl);
  missing.searchParams.set("host", "/no/such/socket");
  const away = connect(missing.href, () => {});
  let db = ctx.db;
  const clients = createClients({ select: (fields) => db.select(fields) }, ctx.vault, ctx.now);

  await clients.find(clientId);
  db = away.db;
  advance(20_000);
  expect((await clients.find(clientId)).application.name).toBe("shop");
  advance(10_000);
  expect(await clients.find(clientId).catch(asRefusal)).toMatchObject({ code: "server.unavailable", status: 503 });
});
