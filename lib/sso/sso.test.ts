import { eq } from "drizzle-orm";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { applicationProviders, providers, sessions, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { updateApplication } from "@/lib/applications/write-applications";
import { createInvitation } from "@/lib/invitations/write-invitations";
import { connectionOf } from "@/lib/providers/connection";
import { findSessionById } from "@/lib/sessions/find-session";
import { SIGNED_IN_AFTER } from "@/lib/sign-in/again";
import { findPortal } from "@/lib/sign-in/portal";
import { openInstance } from "@/test/instance";
import { client, startUpstream, type UpstreamOptions } from "@/test/upstream";
import { finishAttempt } from "./finish";
import { authorizationRequest, exchangeCode } from "./handlers";
import { portalProviders, startLink, startSignIn, startTest } from "./start";
import { getTestResult } from "./test-result";

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
const browser = { ip: null, mark: "this browser", userAgent: "", signedIn: undefined };

let made = 0;

/** An organization whose application offers one provider, with a server of its own. */
async function setUp(options: UpstreamOptions = {}, settings = {}) {
  const { url, close } = await startUpstream(`${ctx.config.url}/callback`, options);
  onTestFinished(close);
  const org = await instance.addOrg(`org-${++made}`);
  const app = await instance.addApp(org, `app-${made}`, { allowSignUp: true });
  const addresses = { authorizationUrl: `${url}/authorize`, tokenUrl: `${url}/token`, userinfoUrl: `${url}/userinfo` };
  const [provider] = await ctx.db
    .insert(providers)
    .values({
      orgId: org.id,
      name: "upstream",
      ...(options.idToken ? { type: "oidc", issuer: url } : { type: "oauth", ...addresses }),
      clientId: client.clientId,
      sealedSecret: await ctx.vault.seal(client.clientSecret),
      ...settings,
    })
    .returning();
  await ctx.db.insert(applicationProviders).values({ applicationId: app.id, providerId: provider.id });

  const start = async (next?: string) =>
    startSignIn(ctx, browser, await findPortal(ctx, { application: app.name, next }), provider.id);
  const people = () => ctx.db.select().from(users).where(eq(users.orgId, org.id));
  const signIn = async (form?) => finishAttempt(ctx, browser, await answer(await start(), form));

  async function expectFailure(finishing, code: string, words = "") {
    const before = await ctx.db.$count(sessions);
    expect(await finishing()).toMatchObject({ code, failure: { message: expect.stringContaining(words) } });
    expect(await ctx.db.$count(sessions)).toBe(before);
  }
  return { url, org, app, provider, start, signIn, people, expectFailure };
}

/** Fills in the provider's page, and returns what it sends back. */
async function answer({ url }, form: Record<string, string> = { account: "ana" }) {
  const reply = await fetch(url, { method: "POST", body: new URLSearchParams(form), redirect: "manual" });
  return Object.fromEntries(new URL(reply.headers.get("location")).searchParams);
}

const signedInAs = ({ actor }) => findSessionById(ctx, actor.sessionId, null);
const success = { step: { step: "signed-in" } };

test.each([
  ["OpenID Connect", { idToken: {} }, {}],
  ["OAuth with PKCE", {}, {}],
  ["OAuth without PKCE", { pkce: false }, { pkce: false }],
  ["the secret in the body", { clientAuth: "body" }, { clientAuth: "client_secret_post" }],
  ["a form-encoded token reply", { formEncoded: true }, {}],
])("signs in with %s", async (_, options, settings) => {
  const { signIn, people } = await setUp(options, settings);
  expect(await signIn()).toMatchObject(success);
  expect(await people()).toMatchObject([{ name: "ana" }]);
});

test("two tabs both finish, each at its own destination and on any node", async () => {
  const { start } = await setUp({ idToken: {} });
  const [first, second] = [await start("/first"), await start("/second")];
  expect(second.cookie).toEqual(first.cookie);
  const other = await instance.addNode();
  expect(await finishAttempt(other.ctx, browser, await answer(first))).toMatchObject({ step: { redirect: "/first" } });
  expect(await finishAttempt(ctx, browser, await answer(second))).toMatchObject({ step: { redirect: "/second" } });
});

test("account ids too long for a JavaScript number stay apart", async () => {
  const { signIn, people } = await setUp({ profile: (id) => `{"id": ${id}, "name": "\\" 12345678901234567"}` });
  for (const account of ["9007199254740992", "9007199254740993"]) await signIn({ account });
  expect((await people()).map((user) => user.displayName)).toEqual(Array(2).fill('" 12345678901234567'));
});

test("a demand for a fresh sign-in is passed on to an OpenID provider", async () => {
  const { start } = await setUp({ idToken: {} });
  const prompt = async (next: string) => new URL((await start(next)).url).searchParams.get("prompt");
  expect([await prompt("/account"), await prompt(`/account?${SIGNED_IN_AFTER}=1`)]).toEqual([null, "login"]);
});

test("an ID token's verified address does not vouch for another one in userinfo", async () => {
  const { signIn, people } = await setUp({ idToken: { email: "proven@example.com", email_verified: true } });
  await signIn();
  expect(await people()).toMatchObject([{ email: "proven@example.com", emailVerified: true }]);
});

test("a provider's list of addresses replaces any that the profile holds", async () => {
  const emails = [{ email: "ana@example.com", verified: true }];
  const broken = { "/emails": (response) => response.end(JSON.stringify(emails)) };
  const { url, provider } = await setUp({ broken, profile: (id) => ({ id, emails: ["unproven"] }) });
  for (const [path, expected] of Object.entries({ "/emails": emails, "/missing": [] })) {
    const connection = { ...(await connectionOf(ctx, provider)), emailProof: { by: "list", url: url + path } };
    const request = await authorizationRequest(ctx, provider.id, connection, {});
    const claims = await exchangeCode(ctx, provider.id, connection, { ...request, query: await answer(request) });
    expect(claims.emails).toEqual(expected);
  }
});

test("no provider is offered while a remote IAM signs people in", async () => {
  const { app, provider } = await setUp();
  const portal = await findPortal(ctx, { application: app.name });
  const remote = { ...ctx, config: { ...ctx.config, iam: {} } };
  expect(await portalProviders(ctx, portal, "sign-in")).toHaveLength(1);
  expect(await portalProviders(remote, portal, "sign-in")).toEqual([]);
  await expect(startSignIn(remote, browser, portal, provider.id)).rejects.toMatchObject({ code: "sso.remote_iam" });
});

describe("the state", () => {
  test("must be one that this browser was given", async () => {
    const { start, expectFailure } = await setUp();
    const query = await answer(await start());
    for (const state of [undefined, "wrong"]) {
      await expectFailure(() => finishAttempt(ctx, browser, { ...query, state }), "sso.unknown_attempt");
    }
    for (const mark of [undefined, "another browser"]) {
      await expectFailure(() => finishAttempt(ctx, { ...browser, mark }, query), "sso.unknown_attempt");
    }
    expect(await finishAttempt(ctx, browser, query)).toMatchObject(success);
  });

  test("works once, even when sent twice at the same moment", async () => {
    const { start, expectFailure } = await setUp();
    const query = await answer(await start());
    const both = await Promise.all([finishAttempt(ctx, browser, query), finishAttempt(ctx, browser, query)]);
    expect(both.map((each) => each.code ?? each.outcome).sort()).toEqual(["sso.used", "step"]);
    await expectFailure(() => finishAttempt(ctx, browser, query), "sso.used");
  });

  test("expires, and the way back still leads to the application", async () => {
    const { start, app } = await setUp();
    const query = await answer(await start("/wanted"));
    instance.advance(15 * 60_000 + 1);
    expect(await finishAttempt(ctx, browser, query)).toMatchObject({
      code: "sso.expired",
      failure: { back: { href: `/?application=${app.name}&next=%2Fwanted` } },
    });
  });
});

describe("a provider that fails", () => {
  test("because consent was denied", async () => {
    const { signIn, expectFailure } = await setUp();
    await expectFailure(() => signIn({ deny: "" }), "sso.denied");
  });

  test("with an error of its own is quoted", async () => {
    const { start, expectFailure } = await setUp();
    const { state } = await answer(await start());
    const query = { state, error: "server_error", error_description: "Down for repairs" };
    await expectFailure(() => finishAttempt(ctx, browser, query), "sso.provider_error", "Down for repairs");
  });

  const html = (response) => response.writeHead(502).end("<h1>Bad gateway</h1>");
  const huge = (response) => response.end("x".repeat(2_000_000));
  test.each([
    ["a refused secret", { clientAuth: "body" }, "sso.provider_error", "invalid_client"],
    ["an error sent with a 200", { clientAuth: "body", formEncoded: true }, "sso.provider_error", "invalid_client"],
    ["HTML for a token", { broken: { "/token": html } }, "sso.provider_error", "HTTP 502"],
    ["HTML for a profile", { broken: { "/userinfo": html } }, "sso.provider_error", "HTTP 502"],
    ["a huge profile", { broken: { "/userinfo": huge } }, "outbound.too_large", "bytes"],
    ["a profile with no id", { profile: () => ({ name: "Ana" }) }, "provider.no_account_id", "sub or id"],
    ["another attempt's nonce", { idToken: { nonce: "other" } }, "sso.invalid_reply", "nonce"],
    ["another client's ID token", { idToken: { aud: "other" } }, "sso.invalid_reply", "aud"],
    ["another issuer's ID token", { idToken: { iss: "other" } }, "sso.invalid_reply", "iss"],
  ])("with %s", async (_, options, code, words) => {
    const { signIn, expectFailure, people } = await setUp(options);
    await expectFailure(signIn, code, words);
    expect(await people()).toEqual([]);
  });

  test("by never answering", async () => {
    const { start, expectFailure } = await setUp({ broken: { "/token": () => {} } });
    const query = await answer(await start());
    const fetch = (url, init) => ctx.outbound.fetch(url, { ...init, timeoutMs: 50 });
    const impatient = { ...ctx, outbound: { ...ctx.outbound, fetch } };
    await expectFailure(() => finishAttempt(impatient, browser, query), "outbound.timeout", "did not answer");
  });

  test("at discovery says so before the browser leaves", async () => {
    const { start } = await setUp({ idToken: {}, broken: { "/.well-known/openid-configuration": html } });
    await expect(start()).rejects.toMatchObject({ code: "sso.invalid_reply" });
  });
});

test.each(["issuer", "authorization_endpoint", "token_endpoint", "userinfo_endpoint"])(
  "a provider whose %s is plain http outside loopback is never called there",
  async (field) => {
    const plain = "http://plain.example";
    const { app, provider, people } = await setUp({ idToken: {} }, field === "issuer" ? { issuer: plain } : {});
    async function fetch(url, init) {
      if (String(url).startsWith(plain)) throw new Error("Called without TLS");
      const reply = await ctx.outbound.fetch(url, init);
      return String(url).includes(".well-known") ? Response.json({ ...(await reply.json()), [field]: plain }) : reply;
    }
    const watched = { ...ctx, outbound: { ...ctx.outbound, fetch } };
    const started = startSignIn(watched, browser, await findPortal(ctx, { application: app.name }), provider.id);
    const refusal = { code: "provider.needs_https" };
    if (["issuer", "authorization_endpoint"].includes(field)) await expect(started).rejects.toMatchObject(refusal);
    else expect(await finishAttempt(watched, browser, await answer(await started))).toMatchObject(refusal);
    expect(await people()).toEqual([]);
  },
);

test("a code that names another site as its issuer is not exchanged", async () => {
  const { url, start, expectFailure } = await setUp();
  const finish = async (iss: string) => finishAttempt(ctx, browser, { ...(await answer(await start())), iss });
  await expectFailure(() => finish("https://other.example"), "sso.invalid_reply", "iss");
  expect(await finish(url)).toMatchObject(success);
});

test("a provider's clock may be a second ahead, but not an hour", async () => {
  const ahead = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;
  expect(await (await setUp({ idToken: { iat: ahead(1), nbf: ahead(1) } })).signIn()).toMatchObject(success);
  for (const [claim, code] of Object.entries({ nbf: "sso.invalid_reply", iat: "sso.clock_ahead" })) {
    const { signIn, expectFailure } = await setUp({ idToken: { [claim]: ahead(3600) } });
    await expectFailure(signIn, code);
  }
});

test("a provider that is switched off stops at once, for attempts under way too", async () => {
  const { provider, start, expectFailure } = await setUp();
  const query = await answer(await start());
  await ctx.db.update(providers).set({ enabled: false }).where(eq(providers.id, provider.id));
  await expect(start()).rejects.toMatchObject({ code: "sso.not_offered" });
  await expectFailure(() => finishAttempt(ctx, browser, query), "sso.not_offered");
});

test("a link needs a recent sign-in, and ends in the session that started it", async () => {
  const { org, provider, signIn, expectFailure } = await setUp();
  const ben = await signedInAs(await instance.addUser(org, "ben"));
  const eve = await signedInAs(await instance.addUser(org, "eve"));
  const link = async (signedIn) =>
    finishAttempt(ctx, { ...browser, signedIn }, await answer(await startLink(ctx, browser, ben, provider.id)));
  await expectFailure(() => link(eve), "sso.session_changed");
  expect(await link(ben)).toMatchObject({ outcome: "done" });
  expect(await signIn()).toMatchObject({ step: { userId: ben.user.id } });
  instance.advance(60 * 60_000);
  await expect(link(ben)).rejects.toMatchObject({ code: "account.stale_sign_in" });
});

test("a test shows its admin the claims and their mapping, and changes nothing", async () => {
  const { org, provider, people } = await setUp({}, { enabled: false });
  const admin = await instance.addUser(org, "admin", { roles: ["admin"] });
  const colleague = await instance.addUser(org, "colleague", { roles: ["admin"] });
  const snapshot = () => Promise.all([people(), instance.events(), ctx.db.$count(sessions)]);
  const before = await snapshot();

  const query = await answer(await startTest(ctx, browser, admin.actor, provider.id));
  const { redirect } = await finishAttempt(ctx, { ...browser, signedIn: await signedInAs(admin) }, query);
  const id = redirect.split("/").at(-1);
  expect(await getTestResult(ctx, admin.actor, id)).toMatchObject({
    claims: { preferred_username: "ana" },
    mapped: { profile: { id: "ana", username: "ana", emailVerified: false } },
  });
  expect(await snapshot()).toEqual(before);
  await expect(getTestResult(ctx, colleague.actor, id)).rejects.toMatchObject({ code: "sso_test.not_found" });
});

test("where sign-up is by invitation, the code travels to the provider and back", async () => {
  const { org, app, provider, signIn, people, expectFailure } = await setUp();
  await updateApplication(ctx, system, app.id, { requireInvitation: true });
  await createInvitation(ctx, system, { orgId: org.id, name: "team", code: "open-sesame" });
  const portal = await findPortal(ctx, { application: app.name });
  const start = (code) => startSignIn(ctx, browser, portal, provider.id, code);

  await expectFailure(signIn, "invitation.required");
  await expect(start("wrong")).rejects.toMatchObject({ code: "invitation.unknown" });
  expect(await finishAttempt(ctx, browser, await answer(await start("open-sesame")))).toMatchObject(success);
  expect(await people()).toHaveLength(1);
  await expect(start("open-sesame")).rejects.toMatchObject({ code: "invitation.used" });
  expect(await signIn()).toMatchObject(success);
});
