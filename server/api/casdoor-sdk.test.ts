import { SDK } from "casdoor-nodejs-sdk";
import { TOTP } from "otpauth";
import { afterAll, describe, expect, test, vi } from "vitest";
import { drafts, ownerOf } from "@/test/casdoor-objects";
import { CALLBACK, openOidc } from "@/test/oidc";
import { login, PASSWORD } from "@/test/portal";
import { addSession } from "@/test/sessions";

// Every method of casdoor-nodejs-sdk, unmodified, over HTTP.

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, call, addPerson } = oidc;

async function sdkFor(org, apiAccess = "manage") {
  const app = await oidc.addClient({ apiAccess }, org);
  const { clientId, clientSecret, name: appName } = app;
  const { certificate } = await ctx.keyring.current(app);
  return [new SDK({ endpoint: oidc.url, clientId, clientSecret, certificate, orgName: org.name, appName }), app];
}

const [sdk, app] = await sdkFor(oidc.org);

/** The `data` of a reply that must be a success. */
async function data(request) {
  const reply = (await request).data;
  expect(reply.status, reply.msg).toBe("ok");
  return reply.data;
}

const denied = (request) => expect(request).rejects.toMatchObject({ response: { data: { code: "access.denied" } } });
const isActive = async (token) => (await sdk.introspect(token, "access_token")).data.active;
const codeFrom = async (user, address) => (await oidc.visit(user, address)).location.searchParams.get("code");
const tokensFor = async (user) => sdk.getAuthToken(await codeFrom(user, sdk.getSignInUrl(CALLBACK)));
const fiveOf = (Kind) => [`get${Kind}s`, `get${Kind}`, `add${Kind}`, `update${Kind}`, `delete${Kind}`];

await data(sdk.addModel({ name: "base", ...drafts.model }));

const driven = [];

/** A test that drives the named methods. */
function drives(methods: string[], work) {
  driven.push(...methods);
  test(methods.join(", "), work);
}

describe("objects", () => {
  // The Node SDK has no methods for invitations.
  const { invitation, ...kinds } = drafts;
  for (const [kind, draft] of Object.entries(kinds)) {
    const methods = fiveOf(kind[0].toUpperCase() + kind.slice(1));
    const [list, get, add, update, remove] = methods.map((method) => sdk[method].bind(sdk));
    drives(methods, async () => {
      const name = `a-${kind}`;
      expect(await data(add({ name, ...draft }))).toBe("Affected");
      const stored = await data(get(name));
      expect(stored).toMatchObject({
        ...draft,
        name,
        owner: ownerOf(kind, "acme"),
        ...(draft.model && { model: "acme/base" }),
      });
      expect(await data(list())).toContainEqual(stored);
      expect((await add({ name, ...draft })).data.code).toMatch(/name_taken$/);

      expect(await data(update({ ...stored }))).toBe("Unaffected");
      // An adapter is a name and no more.
      if (draft.displayName) {
        expect(await data(update({ name, displayName: "Second" }))).toBe("Affected");
        const { updatedTime, ...kept } = stored;
        expect(await data(get(name))).toMatchObject({ ...kept, displayName: "Second" });
      }

      expect(await data(remove({ name }))).toBe("Affected");
      expect(await data(get(name))).toBeNull();
      expect(await data(remove({ name }))).toBe("Unaffected");
    });
  }

  drives(fiveOf("Organization"), async () => {
    expect(await data(sdk.updateOrganization({ name: "acme", displayName: "Acme" }))).toBe("Affected");
    const stored = await data(sdk.getOrganization("acme"));
    expect(stored).toMatchObject({ owner: "admin", name: "acme", displayName: "Acme" });
    expect(await data(sdk.updateOrganization({ ...stored }))).toBe("Unaffected");
    await denied(sdk.addOrganization({ name: "another" }));
    await denied(sdk.deleteOrganization({ name: "acme" }));
    expect(await data(sdk.getOrganizations())).toMatchObject([{ name: "acme" }]);
  });
});

describe("signing in", () => {
  drives(["getSignInUrl", "getAuthToken", "parseJwtToken", "refreshToken", "introspect"], async () => {
    const user = await addPerson();
    const { access_token } = await sdk.refreshToken((await tokensFor(user)).refresh_token);
    expect(sdk.parseJwtToken(access_token)).toMatchObject({ owner: "acme", name: user.name, id: user.id });
    expect((await sdk.introspect(access_token, "access_token")).data).toMatchObject({ active: true, sub: user.id });
    expect(await isActive("no token")).toBe(false);
  });

  drives(["getSignUpUrl"], async () => {
    const { location } = await oidc.visit(undefined, sdk.getSignUpUrl(false, CALLBACK));
    expect((await oidc.visit(undefined, location)).location.pathname).toMatch(/^\/signup/);
  });

  drives(["setPassword"], async () => {
    const { name } = await addPerson();
    await data(sdk.setPassword({ owner: "acme", name, newPassword: PASSWORD }));
    expect((await login(oidc, { application: app.name, username: name })).status).toBe("ok");
  });

  drives(["getUserCount"], async () => {
    const org = await oidc.addOrg("counted");
    const [own] = await sdkFor(org, "decide");
    await addSession(ctx, await oidc.addUser(org, "on-two-devices"));
    const [manager] = await sdkFor(org);
    for (const name of ["away", "gone"]) await data(manager.addUser({ name }));
    const counts = [true, false, undefined].map((isOnline) => data(own.getUserCount(isOnline)));
    expect(await Promise.all(counts)).toEqual([1, 2, 3]);
  });

  drives(["getSessions", "getSession", "deleteSession"], async () => {
    const user = await addPerson();
    const { name } = user;
    const phone = await addSession(ctx, user);
    const { access_token } = await tokensFor(phone);
    const session = await data(sdk.getSession(name, app.name));
    expect(session).toMatchObject({ owner: "acme", name, application: app.name, sessionId: { length: 2 } });
    expect(session.sessionId).not.toContain(phone.id);
    expect(await data(sdk.getSessions())).toContainEqual({ ...session, application: "" });

    expect(await data(sdk.deleteSession({ name, sessionId: [session.sessionId[1]] }))).toBe("Affected");
    expect(await isActive(access_token)).toBe(false);
    expect((await call(user, "/api/get-account")).http).toBe(200);

    expect(await data(sdk.deleteSession({ name }))).toBe("Affected");
    expect((await call(user, "/api/get-account")).http).toBe(401);
    expect(await data(sdk.getSession(name, app.name))).toBeNull();
    expect(await data(sdk.deleteSession({ name }))).toBe("Unaffected");
  });

  drives(["getTokens", "getToken", "deleteToken"], async () => {
    const user = await addPerson();
    const [older, newer] = [await tokensFor(user), await tokensFor(user)];
    const [token, ...rest] = await data(sdk.getTokens(1, 1));
    expect(rest).toEqual([]);
    const { name, expiresIn, ...fields } = token;
    expect(fields).toMatchObject({ owner: "admin", organization: "acme", application: app.name, user: user.name });
    expect(fields).toMatchObject({ accessToken: "***", refreshToken: "***", code: "***" });
    expect(expiresIn).toBeGreaterThan(0);
    expect(await data(sdk.getToken(name))).toMatchObject(fields);

    expect(await data(sdk.deleteToken(token))).toBe("Affected");
    expect([await isActive(older.access_token), await isActive(newer.access_token)]).toEqual([true, false]);
    await expect(sdk.refreshToken(newer.refresh_token)).rejects.toMatchObject({ response: { status: 400 } });
    expect((await sdk.getToken(name)).data.code).toBe("token.not_found");
    expect(await data(sdk.deleteToken(token))).toBe("Unaffected");
    expect((await oidc.events()).at(-1)).toMatchObject({ event: "delete-token", before: { application: app.name } });
  });

  test("an application that only decides sees no sessions or tokens, and ends no admin's", async () => {
    const [decider] = await sdkFor(oidc.org, "decide");
    const owner = await addPerson({ roles: ["owner"] });
    await tokensFor(owner);
    const [token] = await data(sdk.getTokens(1, 1));
    await denied(decider.getSessions());
    await denied(decider.getSession(owner.name, app.name));
    await denied(decider.getTokens(1, 10));
    await denied(decider.getToken(token.name));
    const outranked = { response: { data: { code: "access.outranked" } } };
    await expect(sdk.deleteSession({ name: owner.name })).rejects.toMatchObject(outranked);
    await expect(sdk.deleteToken(token)).rejects.toMatchObject(outranked);
  });
});

drives(["enforce", "batchEnforce"], async () => {
  const { name } = await addPerson();
  await data(sdk.addRole({ name: "readers", users: [`acme/${name}`] }));
  await data(sdk.addPermission({ ...drafts.permission, name: "reading", roles: ["acme/readers"], model: "acme/base" }));
  const [read, write] = ["read", "write"].map((action) => [`acme/${name}`, "report", action]);
  for (const selectors of [
    ["acme/reading", "", ""],
    ["", "acme/base", ""],
    ["", "", "report"],
  ]) {
    expect([await sdk.enforce(...selectors, read), await sdk.enforce(...selectors, write)]).toEqual([true, false]);
  }
  expect(await sdk.batchEnforce("acme/reading", "", "", [read, write])).toEqual([true, false]);
});

drives(["initiateMfa", "verifyMfa", "enableMfa", "setPreferredMfa", "deleteMfa"], async () => {
  await data(sdk.addUser({ owner: "acme", name: "two-steps", password: PASSWORD }));
  const who = { owner: "acme", name: "two-steps", mfaType: "app" };
  const signIn = async () => (await login(oidc, { application: app.name, username: who.name })).data;
  // The SDK prints its whole form.
  const printing = vi.spyOn(console, "log").mockReturnValue();
  const { secret, url, recoveryCodes } = await data(sdk.initiateMfa(who));
  printing.mockRestore();
  expect(url).toContain(`secret=${secret}`);
  expect(recoveryCodes).toHaveLength(10);

  await data(sdk.verifyMfa(who, new TOTP({ secret }).generate({ timestamp: ctx.now().getTime() })));
  expect(await signIn()).toBe("acme/two-steps");
  await data(sdk.enableMfa(who));
  expect(await signIn()).toBe("NextMfa");
  expect(await data(sdk.setPreferredMfa(who))).toMatchObject([{ mfaType: "app", enabled: true, isPreferred: true }]);
  expect(await data(sdk.deleteMfa("acme", who.name))).toEqual([]);
  expect(await signIn()).toBe("acme/two-steps");
});

describe("not supported", () => {
  const methods = [
    ...["Payment", "Product", "Plan", "Pricing", "Subscription", "Syncer", "Resource"].flatMap(fiveOf),
    ...["addToken", "updateToken", "addSession", "updateSession", "uploadResource", "sendSms", "sendEmail"],
  ];
  for (const method of methods) {
    drives([method], async () => {
      const first = method.startsWith("get") ? "x" : { owner: "acme", name: "x" };
      const { data: reply } = await sdk[method](first, "x");
      expect(reply).toMatchObject({ status: "error", code: "route.unsupported" });
      expect(reply.msg).toContain("not supported");
    });
  }

  test("a large upload hears the same, and a misspelt route does not", async () => {
    expect((await call(app, "/api/upload-resource", { file: "x".repeat(2_000_000) })).code).toBe("route.unsupported");
    expect(await call(app, "/api/get-paymants")).toMatchObject({ http: 404, code: "route.not_found" });
  });
});

test("no method is left out", () => {
  const methods = Object.getOwnPropertyNames(SDK.prototype).filter((name) => name !== "constructor");
  // These two only name pages, which take a browser to open.
  expect(methods.filter((name) => !driven.includes(name))).toEqual(["getUserProfileUrl", "getMyProfileUrl"]);
});
