import { expect, test } from "vitest";
import { auditEvents, deliveries, webhooks } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { dailyDeliveries, dailySignIns } from "./daily-counts";

test("counts one organization's sign-ins and deliveries by UTC day, for two weeks", async () => {
  const instance = await testInstance();
  const ctx = { ...instance.ctx, now: () => new Date("2030-03-14T12:00:00Z") };
  const [acme, other] = [await instance.addOrg("acme"), await instance.addOrg("other")];
  const { actor } = await instance.addUser(acme, "ana", { roles: ["auditor"] });
  const about = { actorKind: "system", actorName: "", objectKind: "user", objectId: "u", objectName: "u" };
  const event = (event, at, orgId = acme.id) => ({ ...about, orgId, event, at: new Date(at) });
  await ctx.db
    .insert(auditEvents)
    .values([
      event("login", "2030-02-28T23:59:59Z"),
      event("login", "2030-03-01T00:00:00Z"),
      event("login", "2030-03-01T23:59:59Z"),
      event("login-failed", "2030-03-14T00:00:00Z"),
      event("logout", "2030-03-14T00:00:00Z"),
      event("login", "2030-03-14T00:00:00Z", other.id),
    ]);
  const hook = { orgId: acme.id, name: "crm", url: "http://localhost/", sealedSecret: "" };
  const [{ id: webhookId }] = await ctx.db.insert(webhooks).values(hook).returning();
  const delivery = { orgId: acme.id, webhookId, event: "login", body: "{}", createdAt: ctx.now() };
  await ctx.db.insert(deliveries).values(["success", "success", "failed"].map((state) => ({ ...delivery, state })));

  const counts = (await dailySignIns(ctx, actor, acme.id)).map((day) => day.counts);
  expect(counts).toEqual([{ login: 2 }, ...Array(12).fill({}), { "login-failed": 1 }]);
  const today = (await dailyDeliveries(ctx, actor, acme.id)).at(-1);
  expect(today).toEqual({ date: "2030-03-14", counts: { success: 2, failed: 1 } });
  for (const read of [dailySignIns, dailyDeliveries]) {
    await expect(read(ctx, actor, other.id)).rejects.toMatchObject({ code: "access.denied" });
  }
});
