import { expect, test } from "vitest";
import { testInstance } from "@/test/instance";
import { addDemo } from "./add-demo";

test("what the demo prints works, and a second start changes nothing", async () => {
  const { ctx, call, events } = await testInstance();
  const printed = (await addDemo(ctx)).join("\n");
  const [, password] = /password (\w+)/.exec(printed);
  const [, credentials] = /-u (\S+)/.exec(printed);

  const count = (await events()).length;
  expect((await addDemo(ctx)).join("\n")).toBe(printed);
  expect(await events()).toHaveLength(count);

  for (const email of printed.match(/\S+@\S+/g)) {
    expect((await call(undefined, "/api/login", { application: "helpdesk", email, password })).status).toBe("ok");
  }
  const helpdesk = { headers: { authorization: `Basic ${btoa(credentials)}` } };
  const may = async (name, resource, action) =>
    (await call(helpdesk, "/api/enforce?owner=northwind", [`northwind/${name}`, resource, action])).data.includes(true);
  expect(await may("ana", "tickets", "write")).toBe(true);
  expect(await may("priya", "handbook", "read")).toBe(true);
  expect(await may("leo", "customers", "read")).toBe(false);
  expect(await may("ana", "refunds", "approve")).toBe(false);
  expect(await may("sam", "tickets", "read")).toBe(false);

  const orders = async (...request) =>
    (await call(helpdesk, "/api/enforce?enforcerId=northwind/orders-api", request)).data;
  expect(await orders("warehouse", "/stock/A-17", "PUT")).toEqual([true]);
  expect(await orders("ledger-sync", "/invoices/7", "GET")).toEqual([true]);
  expect(await orders("ledger-sync", "/invoices/7", "DELETE")).toEqual([false]);
});

test("a real organization of the same name is left alone", async () => {
  const { ctx, addOrg, events } = await testInstance();
  await addOrg("northwind");
  expect(await addDemo(ctx)).toEqual([expect.stringContaining("exists already")]);
  expect(await events()).toEqual([]);
});
