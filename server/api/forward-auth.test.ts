import { eq } from "drizzle-orm";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { applications, sessions } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { createModel } from "@/lib/models/write-models";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole } from "@/lib/roles/write-roles";
import { CALLBACK, openOidc } from "@/test/oidc";
import { modelText } from "@/test/policy";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, org } = oidc;
const callbackOn = (host) => `https://${host}/_gatehouse/callback`;
const addSite = (fields = {}) =>
  oidc.addClient({
    redirectUris: [CALLBACK, callbackOn("wiki.example"), callbackOn("mirror.example")],
    grantTypes: ["authorization_code", "client_credentials"],
    ...fields,
  });
const wiki = await addSite();
const text = modelText({ m: "keyMatch(r.sub, p.sub) && keyMatch(r.obj, p.obj) && r.act == p.act" });
const model = await createModel(ctx, system, { orgId: org.id, name: "paths", text });
const permit = (name, fields) =>
  createPermission(ctx, system, { orgId: org.id, name, modelId: model.id, actions: ["GET"], ...fields });
await permit("read-public", { userPatterns: ["org/*"], resources: ["/public/*"] });

/** Asks as a proxy would. */
function ask(uri, { app = wiki, host = "wiki.example", method = "GET", query = "", ...headers } = {}) {
  const forwarded = {
    "x-forwarded-method": method,
    "x-forwarded-uri": uri,
    "x-forwarded-host": host,
    "x-forwarded-proto": "https",
  };
  const url = `/api/forward-auth?application=acme/${app.name}${query}`;
  return oidc.call({ headers: { ...forwarded, ...headers } }, url);
}
const browse = (uri, options = {}) => ask(uri, { query: "&interactive=true", accept: "text/html", ...options });
const bearer = async (user, app = wiki) => ({ authorization: `Bearer ${(await oidc.signIn(app, user)).access_token}` });
const cookieOf = ({ response }) => `${response.cookies[0].name}=${response.cookies[0].value}`;

/** Follows a redirect to the portal, as far as the callback's address. */
async function throughPortal(user, started) {
  const { location } = await oidc.visit(user, started.response.headers.location);
  return { callback: location.pathname + location.search, cookie: cookieOf(started) };
}

async function signIn(user, app = wiki, target = "/public/a") {
  const { callback, cookie } = await throughPortal(user, await browse(target, { app }));
  return browse(callback, { app, cookie });
}

describe("with a token", () => {
  test("an allowed request is answered with who made it", async () => {
    const user = await oidc.addUser(org, "zoë 李", { email: "zoe@example.com" });
    for (const name of ["staff", "on call"]) await createRole(ctx, system, { orgId: org.id, name, userIds: [user.id] });
    const { http, response } = await ask("/public/a?b=c", { method: "get", ...(await bearer(user)) });
    expect(http).toBe(200);
    expect(response.headers).toMatchObject({
      "x-gatehouse-user": "acme/zo%C3%AB%20%E6%9D%8E",
      "x-gatehouse-user-id": user.id,
      "x-gatehouse-email": "zoe@example.com",
      "x-gatehouse-email-verified": "false",
      "x-gatehouse-roles": "on%20call,staff",
      "cache-control": "no-store",
    });
  });

  test("the method and every reading of the path must be allowed", async () => {
    const token = await bearer(await oidc.addPerson());
    expect(await ask("/public/a", { method: "DELETE", ...token })).toMatchObject({ http: 403, code: "access.denied" });
    for (const uri of ["/admin", "/public/../admin", "/public/%2e%2e/admin", "/admin/../public/a"]) {
      expect(await ask(uri, token), uri).toMatchObject({ http: 403, code: "access.denied" });
    }
    for (const uri of ["/public/%2e%2e%2fadmin", "/public/../admin/a%2F..%2F..%2Fpublic%2Fb/../users"]) {
      expect(await ask(uri, token), uri).toMatchObject({ http: 403, code: "forward.bad_path" });
    }
    expect((await ask("/public/b/../a", token)).http).toBe(200);
  });

  test("a deny holds however the path is spelled", async () => {
    const user = await oidc.addPerson();
    const token = await bearer(user);
    await permit("no-cafe", { userIds: [user.id], resources: ["/public/café"], effect: "deny" });
    for (const uri of ["/public/caf%C3%A9", "/public//%63af%c3%a9;x", Buffer.from("/public/café").toString("latin1")]) {
      expect(await ask(uri, token), uri).toMatchObject({ http: 403, code: "access.denied" });
    }
  });

  test("only a user's token for this application counts", async () => {
    const user = await oidc.addPerson();
    const own = { authorization: `Bearer ${(await client.clientCredentialsGrant(wiki.config)).access_token}` };
    for (const [headers, code] of [
      [{}, "forward.sign_in"],
      [user.headers, "forward.sign_in"],
      [wiki.headers, "forward.sign_in"],
      [{ authorization: "Bearer nonsense" }, "auth.invalid"],
      [await bearer(user, await addSite()), "forward.wrong_token"],
      [own, "forward.wrong_token"],
    ]) {
      const reply = await ask("/public/a", headers);
      expect([reply.http, reply.code, reply.response.headers["www-authenticate"]]).toEqual([401, code, "Bearer"]);
    }
  });
});

test("a proxy that is set up wrongly never gets a 200", async () => {
  const token = await bearer(await oidc.addPerson());
  const unknown = await ask("/public/a", { app: { name: "nothing" }, ...token });
  expect(unknown).toMatchObject({ http: 403, code: "application.not_found" });
  expect(await ask("/public/a", { host: "a.example, b.example", ...token })).toMatchObject({ http: 400 });
  const bare = await oidc.call({ headers: token }, `/api/forward-auth?application=acme/${wiki.name}`);
  expect(bare).toMatchObject({ http: 400, field: "x-forwarded-method" });
});

describe("in a browser", () => {
  test("the trip ends where it began, with a cookie that ends with the portal's session", async () => {
    const user = await oidc.addPerson();
    const done = await signIn(user, wiki, "/public/a?b=c%20d");
    expect(done.response.headers.location).toBe("https://wiki.example/public/a?b=c%20d");
    const [pass] = done.response.cookies;
    expect(pass).toMatchObject({ name: expect.stringMatching(/^__Host-/), httpOnly: true, secure: true });

    const cookie = cookieOf(done);
    expect((await ask("/public/a", { cookie })).http).toBe(200);
    expect((await ask("/admin", { cookie })).http).toBe(403);
    await ctx.db.delete(sessions).where(eq(sessions.userId, user.id));
    expect((await ask("/public/a", { cookie })).http).toBe(401);
  });

  test("the cookie is good for one application on one registered host, and for nothing else", async () => {
    const [app, other] = [await addSite(), await addSite()];
    const cookie = cookieOf(await signIn(await oidc.addPerson(), app));
    const value = cookie.split("=")[1];
    expect((await ask("/public/a", { app, cookie })).http).toBe(200);
    expect((await ask("/public/a", { app, cookie, host: "mirror.example" })).http).toBe(401);
    expect((await ask("/public/a", { app: other, cookie: cookie.replace(app.id, other.id) })).http).toBe(401);
    for (const headers of [{ cookie: `${ctx.sessionCookie.name}=${value}` }, { authorization: `Bearer ${value}` }]) {
      expect((await oidc.call({ headers }, "/api/get-organizations")).http).toBe(401);
    }
    await ctx.db.update(applications).set({ redirectUris: [] }).where(eq(applications.id, app.id));
    expect((await ask("/public/a", { app, cookie })).http).toBe(403);
  });

  test("only a page's GET is redirected, and only when the proxy asks", async () => {
    for (const options of [{ query: "" }, { method: "POST" }, { accept: "*/*" }]) {
      expect((await browse("/public/a", options)).http).toBe(401);
    }
  });

  test("an unregistered host and the portal's own are refused, with the reason", async () => {
    const stranger = await browse("/", { host: "other.example" });
    expect([stranger.http, stranger.response.body]).toEqual([403, expect.stringContaining("is not registered")]);
    const app = await addSite({ redirectUris: [callbackOn("127.0.0.1:8443")] });
    const shared = await browse("/", { app, host: "127.0.0.1:8443" });
    expect([shared.http, shared.response.body]).toEqual([403, expect.stringContaining("host name")]);
  });

  test("the way back stays on the site, and a very long address falls back to its root", async () => {
    const user = await oidc.addPerson();
    const landing = async (target) => new URL((await signIn(user, wiki, target)).response.headers.location);
    expect((await landing("//other.example/")).origin).toBe("https://wiki.example");
    expect((await landing(`/?q=${"a".repeat(5000)}`)).href).toBe("https://wiki.example/");
    expect((await landing("/public/a?q=a b")).href).toBe("https://wiki.example/public/a?q=a%20b");
  });

  test("a code works once, and only in the browser that asked for it", async () => {
    const { callback, cookie } = await throughPortal(await oidc.addPerson(), await browse("/public/a"));
    const leadsTo = async (options) => new URL((await browse(callback, options)).response.headers.location).origin;
    expect((await ask(callback, { cookie })).http).toBe(401);
    expect(await leadsTo({ cookie: cookieOf(await browse("/")) })).toBe(oidc.url);
    expect(await leadsTo({ cookie })).toBe("https://wiki.example");
    expect(await leadsTo({ cookie })).toBe(oidc.url);
  });

  test("a browser that keeps no cookies gets one more try, then the reason", async () => {
    const user = await oidc.addPerson();
    const first = await throughPortal(user, await browse("/public/a"));
    const second = await throughPortal(user, await browse(first.callback));
    const { http, response } = await browse(second.callback);
    expect([http, response.body]).toEqual([403, expect.stringContaining("Allow cookies")]);
  });

  test("a cancelled sign-in, an altered state and an expired code give no cookie", async () => {
    const { callback, cookie } = await throughPortal(await oidc.addPerson(), await browse("/public/a"));
    const finish = (uri) => browse(uri, { cookie, accept: "*/*" });
    expect((await finish(`${callback}&error=access_denied`)).code).toBe("forward.declined");
    expect((await finish(callback.replace("state=", "state=AAAA"))).code).toBe("forward.trip_failed");
    oidc.advance(6 * 60_000);
    expect((await finish(callback)).response.cookies).toMatchObject([{ name: expect.stringContaining(".trip.") }]);
  });
});
