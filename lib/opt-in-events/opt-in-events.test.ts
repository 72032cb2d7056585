import * as client from "openid-client";
import { expect, onTestFinished, test } from "vitest";
import { webhooks } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { decide } from "@/lib/policies/decide";
import { policyService } from "@/lib/policies/service";
import { eventually } from "@/test/jobs";
import { openOidc } from "@/test/oidc";
import { policyWorld } from "@/test/policy";
import { MOST_EVENTS } from "./buffer";
import { optInEventWriter } from "./service";

const ANA = ["acme/ana", "report", "read"];

function subscribe({ ctx }, org, events: string[], enabled = true) {
  return change(ctx, system, async (tx, record) => {
    const row = { orgId: org.id, name: `hook-${enabled}`, url: "http://127.0.0.1/", sealedSecret: "", events, enabled };
    const [webhook] = await tx.insert(webhooks).values(row).returning();
    record("add-webhook", { object: webhook, after: webhook });
  });
}

const named = async (w, name: string) => (await w.events()).filter(({ event }) => event === name);

test("decisions are noted only where an enabled webhook asks, and written after the reply", async () => {
  const w = await policyWorld();
  await w.permission("reading", { userIds: [(await w.user("ana")).id] });
  await w.run(policyService());
  await subscribe(w, w.org, ["enforce"], false);
  await subscribe(w, await w.addOrg("other"), ["enforce"]);
  await w.enforce(ANA, "owner=acme");
  expect(w.ctx.optInEvents.take().noted).toEqual([]);

  await subscribe(w, w.org, ["enforce", "batch-enforce"]);
  const query = { selector: { kind: "all", orgName: "acme" } };
  expect(decide(w.ctx, system, query, ANA)).toMatchObject({ answers: [true] });
  decide(w.ctx, system, query, ["nul\0", "lone\ud800", "read"]);
  await w.call(await w.addApp(w.org, "asker"), "/api/batch-enforce?owner=acme", [ANA]);
  expect(await named(w, "enforce")).toEqual([]);

  await (await optInEventWriter.start(w.ctx)).stop();
  expect(await named(w, "enforce")).toMatchObject([
    { orgId: w.org.id, after: { request: ANA, answers: [true] } },
    { after: { request: ["nul\uFFFD", "lone\uFFFD", "read"], answers: [false] } },
  ]);
  expect(await named(w, "batch-enforce")).toMatchObject([{ actorKind: "application", after: { answers: [[true]] } }]);
});

test("another node hears of a subscription, and its buffer has a bound", async () => {
  const w = await policyWorld();
  const { ctx, run } = await w.addNode();
  await run(optInEventWriter);
  await subscribe(w, w.org, ["enforce"]);
  await eventually(() => ctx.optInEvents.wanted("enforce", w.org.id));

  const object = { id: "", orgId: w.org.id, name: "all" };
  for (let n = 0; n < MOST_EVENTS + 3; n++) ctx.optInEvents.note(system, "enforce", { object });
  const { noted, dropped } = ctx.optInEvents.take();
  expect([noted.length, dropped]).toEqual([MOST_EVENTS, 3]);
});

test("a token grant names its application and holds no token", async () => {
  const w = await openOidc();
  onTestFinished(w.close);
  const [app, person] = [await w.addClient(), await w.addPerson()];
  await w.signIn(app, person);
  await subscribe(w, w.org, ["token-grant"]);
  const tokens = await w.signIn(app, person);
  await client.refreshTokenGrant(app.config, tokens.refresh_token);

  await (await optInEventWriter.start(w.ctx)).stop();
  const grants = await named(w, "token-grant");
  expect(grants.map(({ after }) => after.grantType)).toEqual(["authorization_code", "refresh_token"]);
  expect(grants[0]).toMatchObject({ objectId: app.id, ip: "127.0.0.1", after: { scope: "openid profile email" } });
  for (const secret of [tokens.access_token, tokens.refresh_token, app.clientSecret]) {
    expect(JSON.stringify(grants)).not.toContain(secret);
  }
});
