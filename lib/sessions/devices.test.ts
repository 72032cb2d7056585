import { eq } from "drizzle-orm";
import { afterAll, expect, test } from "vitest";
import { consents, tokenGrants } from "@/db/schema";
import { disconnect, listConnected } from "@/lib/oauth/connected-applications";
import { findGrant, openGrant } from "@/lib/oauth/grants";
import { openInstance } from "@/test/instance";
import { addSession } from "@/test/sessions";
import { endDevice, endOtherDevices, listDevices } from "./devices";
import { sweepExpired } from "./sweeper";

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
const org = await instance.addOrg("acme");
const wiki = await instance.addApp(org, "wiki", { displayName: "Wiki" });
const chat = await instance.addApp(org, "chat", { accessTokenSeconds: 60, refreshTokenSeconds: 60 });
const manager = await instance.addUser(org, "manager", { roles: ["user-manager"] });

const IPHONE =
  "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1";

async function withPhone(name, fields = {}) {
  const user = await instance.addUser(org, name, fields);
  const session = await addSession(ctx, user, { ip: "192.0.2.7", userAgent: IPHONE });
  const grant = (application, scopes = ["openid"]) => openGrant(ctx, { session, user, application, scopes });
  const events = async () => (await instance.events()).filter(({ objectId }) => objectId === user.id);
  return { ...user, phone: session, grant, events };
}

test("someone sees their devices and ends one, with its grants", async () => {
  const ana = await withPhone("ana");
  const grant = await ana.grant(wiki);
  expect(await listDevices(ctx, ana.actor, ana.id)).toMatchObject([
    { name: "Unknown device", current: true },
    { name: "Safari on iOS", handheld: true, ip: "192.0.2.7", current: false },
  ]);
  await endDevice(ctx, ana.actor, ana.id, ana.phone.id);
  await endDevice(ctx, ana.actor, ana.id, ana.phone.id);
  expect(await listDevices(ctx, ana.actor, ana.id)).toMatchObject([{ current: true }]);
  expect(await findGrant(ctx, grant.id)).toBeUndefined();
  expect(await ana.events()).toMatchObject([{ event: "delete-session", before: { device: "Safari on iOS" } }]);
});

test("naming another person's session under one's own id ends nothing", async () => {
  const [ben, bea] = [await withPhone("ben"), await withPhone("bea")];
  await endDevice(ctx, ben.actor, ben.id, bea.phone.id);
  expect(await listDevices(ctx, bea.actor, bea.id)).toHaveLength(2);
  expect(await ben.events()).toEqual([]);
});

test("ending the other devices spares only the actor's own", async () => {
  const cara = await withPhone("cara");
  await endOtherDevices(ctx, cara.actor, cara.id);
  expect(await listDevices(ctx, manager.actor, cara.id)).toMatchObject([{ id: cara.actor.sessionId }]);
  await endOtherDevices(ctx, manager.actor, cara.id);
  expect(await listDevices(ctx, manager.actor, cara.id)).toEqual([]);
  expect((await cara.events()).map(({ actorName }) => actorName)).toEqual(["acme/cara", "acme/manager"]);
});

test("an auditor only looks, a policy editor sees nothing, and nobody signs out their betters", async () => {
  const dan = await withPhone("dan", { roles: ["admin"] });
  const auditor = await instance.addUser(org, "auditor", { roles: ["auditor"] });
  const editor = await instance.addUser(org, "editor", { roles: ["policy-editor"] });
  const denied = { code: "access.denied" };
  for (const { actor } of [editor, wiki, await instance.addUser(org, "plain")]) {
    await expect(listDevices(ctx, actor, dan.id)).rejects.toMatchObject(denied);
    await expect(listConnected(ctx, actor, dan.id)).rejects.toMatchObject(denied);
  }
  await expect(endOtherDevices(ctx, auditor.actor, dan.id)).rejects.toMatchObject(denied);
  await expect(endOtherDevices(ctx, manager.actor, dan.id)).rejects.toMatchObject({ code: "access.outranked" });
  expect(await listDevices(ctx, auditor.actor, dan.id)).toHaveLength(2);
});

test("an application is listed once, and disconnecting takes its grants and consent but no other's", async () => {
  const eva = await withPhone("eva");
  await eva.grant(chat);
  await eva.grant(wiki);
  await eva.grant(wiki, ["email"]);
  await ctx.db
    .insert(consents)
    .values({ userId: eva.id, applicationId: wiki.id, scopes: ["phone"], givenAt: ctx.now() });
  const listed = await listConnected(ctx, eva.actor, eva.id);
  expect(listed.filter(({ name }) => name === "Wiki")).toMatchObject([{ scopes: ["email", "openid", "phone"] }]);

  await disconnect(ctx, eva.actor, eva.id, wiki.id);
  expect(await listConnected(ctx, eva.actor, eva.id)).toMatchObject([{ name: "chat" }]);
  expect(await eva.events()).toMatchObject([{ event: "delete-grant", before: { application: "wiki" } }]);
});

test("an expired grant is no longer listed, and is swept", async () => {
  const finn = await withPhone("finn");
  await finn.grant(chat);
  const { id } = await finn.grant(wiki);
  instance.advance(60 * 60_000);
  expect(await listConnected(ctx, finn.actor, finn.id)).toMatchObject([{ name: "Wiki" }]);
  await sweepExpired(ctx);
  expect(await ctx.db.select().from(tokenGrants).where(eq(tokenGrants.userId, finn.id))).toMatchObject([{ id }]);
});
