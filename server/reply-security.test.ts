import { afterAll, expect, test } from "vitest";
import { openInstance, testInstance } from "@/test/instance";
import { login, PASSWORD } from "@/test/portal";

const instance = await openInstance({ GATEHOUSE_URL: "https://id.example.com" });
afterAll(instance.close);
const org = await instance.addOrg("acme");
const app = await instance.addApp(org, "shop", { allowSignIn: true, allowPassword: true });
const headersOf = async (url, options?) => (await instance.call(undefined, url, undefined, options)).response.headers;

test.each([
  ["data", "/api/health", {}],
  ["a refusal", "/api/get-users", {}],
  ["an unknown route", "/api/nothing", {}],
  ["a preflight", "/api/userinfo", { method: "OPTIONS", headers: { origin: "https://shop.example" } }],
  ["discovery", "/.well-known/jwks", {}],
  ["our own error page", "/login/oauth/authorize?client_id=nobody", {}],
  ["the OpenID provider's reply", "/login/oauth/authorize?client_id=shop-id", {}],
])("%s carries the security headers", async (_, url, options) => {
  expect(await headersOf(url, options)).toMatchObject({
    "strict-transport-security": "max-age=31536000",
    "x-content-type-options": "nosniff",
    "referrer-policy": "strict-origin",
  });
});

test("an API reply may load nothing and be framed nowhere, and a page among them keeps its own policy", async () => {
  const policyOf = async (url) => (await headersOf(url))["content-security-policy"];
  expect(await policyOf("/api/get-users")).toBe("default-src 'none'; frame-ancestors 'none'");
  expect(await policyOf("/api/docs")).toContain("style-src");
});

test("a plain HTTP address sends no HSTS, whatever a request claims", async () => {
  const { call } = await testInstance();
  const { response } = await call(undefined, "/api/health", undefined, { headers: { "x-forwarded-proto": "https" } });
  expect(response.headers).not.toHaveProperty("strict-transport-security");
});

test("over HTTPS, a sign-in's cookies belong to this host alone and are closed to scripts", async () => {
  await instance.addUser(org, "ana", { password: PASSWORD });
  const { response } = await login(instance, { organization: "acme", application: app.name, username: "ana" });
  expect(response.cookies.map(({ name }) => name)).toContain("__Host-gatehouse.session");
  for (const cookie of response.cookies) {
    expect(cookie).toMatchObject({ name: expect.stringMatching(/^__Host-/), secure: true, httpOnly: true, path: "/" });
    expect(cookie).not.toHaveProperty("domain");
  }
});
