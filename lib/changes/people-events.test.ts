import { ne } from "drizzle-orm";
import { afterAll, expect, test } from "vitest";
import { applicationProviders, deliveries, providers } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { signInWithProfile } from "@/lib/identities/sign-in-with-profile";
import { webhookLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { mapClaims } from "@/lib/providers/claims";
import { finishSignIn } from "@/lib/sign-in/finish-sign-in";
import { findPortal } from "@/lib/sign-in/portal";
import { signUp } from "@/lib/sign-up/sign-up";
import { createUser, deleteUser } from "@/lib/users/write-users";
import { createWebhook } from "@/lib/webhooks/write-webhooks";
import { openInstance } from "@/test/instance";
import { eventually } from "@/test/jobs";
import { PASSWORD, withOwner } from "@/test/portal";
import { startReceiver } from "@/test/receiver";
import { withSubjects } from "./subjects";

const instance = await openInstance(withOwner);
afterAll(instance.close);
const { ctx } = instance;
await instance.run(worker(webhookLane));

/** An organization with a webhook. `heard` waits for the queue, and gives the bodies that have come since. */
async function listening(name: string, events: string[]) {
  const org = await instance.addOrg(name);
  const app = await instance.addApp(org, `${name}-app`);
  const { url, requests } = await startReceiver();
  await createWebhook(ctx, system, { orgId: org.id, name: "hook", url, events });
  async function heard() {
    await eventually(async () => (await ctx.db.$count(deliveries, ne(deliveries.state, "success"))) === 0);
    const bodies = requests.splice(0).map(({ body }) => JSON.parse(body));
    return bodies.sort((a, b) => a.event.localeCompare(b.event));
  }
  const visit = { portal: await findPortal(ctx, { application: app.name }), ip: null, userAgent: "" };
  return { org, app, visit, heard };
}

test("a newcomer through a provider is announced once, like one by form; their return is only a sign-in", async () => {
  const { org, app, visit, heard } = await listening("acme", ["new-user", "login"]);
  const row = { orgId: org.id, name: "corp", type: "oauth", clientId: "id", sealedSecret: "sealed" };
  const [corp] = await ctx.db.insert(providers).values(row).returning();
  await ctx.db.insert(applicationProviders).values({ applicationId: app.id, providerId: corp.id });
  const claims = mapClaims(corp, { sub: "1", email: "ben@example.com", email_verified: true });

  await signUp(ctx, visit, { name: "Ana", email: "ana@example.com", password: PASSWORD });
  const byForm = await heard();
  await signInWithProfile(ctx, visit, corp, claims);
  const byProvider = await heard();

  const email = "ben@example.com";
  expect(byProvider).toMatchObject([{ event: "login" }, { event: "new-user", user: { email }, object: { email } }]);
  const shape = (body) => [body.event, ...[body, body.user, body.object].map((part) => Object.keys(part).sort())];
  expect(byProvider.map(shape)).toEqual(byForm.map(shape));
  expect(JSON.stringify(byForm)).not.toMatch(/argon2|passwordHash/);

  await signInWithProfile(ctx, visit, corp, claims);
  expect(await heard()).toMatchObject([{ event: "login", user: { email } }]);
});

test("a user added by an owner from elsewhere is new in their own organization, and named when deleted", async () => {
  const { org, heard } = await listening("mill", ["new-user", "delete-user"]);
  const root = await instance.addUser(instance.builtIn, "root", { roles: ["owner"] });
  const { id } = await createUser(ctx, root.actor, { orgId: org.id, name: "cara", email: "cara@example.com" });
  await deleteUser(ctx, root.actor, id);
  const about = { organization: "mill", user: { id, username: "cara", email: "cara@example.com" } };
  expect(await heard()).toMatchObject([
    { event: "delete-user", ...about },
    { event: "new-user", ...about },
  ]);
});

test("the first owner is a new user too", async () => {
  const own = (await instance.events()).filter(({ orgId }) => orgId === instance.builtIn.id);
  expect(own.filter(({ event }) => event === "new-user")).toMatchObject([{ objectName: "admin" }]);
});

test("another person's sign-in on the same browser signs the first one out; their own does not", async () => {
  const { org, visit, heard } = await listening("shop", ["logout"]);
  const [dan, eva] = [await instance.addUser(org, "dan"), await instance.addUser(org, "eva")];
  const { session } = await finishSignIn(ctx, { ...visit, sessionId: dan.actor.sessionId }, dan, ["pwd"]);
  await finishSignIn(ctx, { ...visit, sessionId: session.id }, eva, ["pwd"]);
  expect(await heard()).toMatchObject([{ event: "logout", user: { id: dan.id } }]);
});

test("an event about something else can name a person", async () => {
  const { id, orgId, email } = await instance.addUser(instance.builtIn, "finn");
  const recorded = { event: "token-grant", object: { id: "app", orgId, name: "wiki" }, userId: id };
  const [{ subject }] = await withSubjects(ctx.db, [recorded]);
  expect(subject).toEqual({ user: { id, username: "finn", email }, object: recorded.object });
});
