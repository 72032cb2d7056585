import { afterAll, expect, test } from "vitest";
import { openInstance } from "@/test/instance";

const instance = await openInstance();
afterAll(instance.close);
const { call, builtIn } = instance;
await instance.addApp(builtIn, "shop", { redirectUris: ["https://shop.example:443/callback", "shop.app:/callback"] });

const from = (origin) => ({ headers: { origin } });
const preflight = async (origin, url = "/api/userinfo") =>
  (await call(from(origin), url, undefined, { method: "OPTIONS" })).response;

test.each(["/api/userinfo", "/api/login/oauth/access_token"])("a registered origin may call %s", async (url) => {
  const { statusCode, headers } = await preflight("https://shop.example", url);
  expect(statusCode).toBe(204);
  expect(headers["access-control-allow-origin"]).toBe("https://shop.example");
  expect(headers["access-control-allow-headers"]).toContain("Authorization");
  expect(headers).not.toHaveProperty("access-control-allow-credentials");
});

test.each(["null", "http://shop.example", "https://shop.example:8443", "https://a.shop.example", "http://localhost"])(
  "%s is not let in",
  async (origin) => {
    expect((await preflight(origin)).headers).not.toHaveProperty("access-control-allow-origin");
  },
);

test("a registered origin can read a refusal, and cannot use the session cookie", async () => {
  const ana = await instance.addUser(builtIn, "ana");
  const { code, response } = await call(ana, "/api/get-account", undefined, from("https://shop.example"));
  expect(code).toBe("auth.cross_origin");
  expect(response.headers).toMatchObject({ "access-control-allow-origin": "https://shop.example", vary: "Origin" });
});

test("the provider's replies follow the same list", async () => {
  const body = { grant_type: "refresh_token", client_id: "shop-id" };
  const allowed = async (origin) =>
    (await call(from(origin), "/api/login/oauth/access_token", body)).response.headers["access-control-allow-origin"];
  expect(await allowed("https://shop.example")).toBe("https://shop.example");
  expect(await allowed("https://else.example")).toBeUndefined();
});

test("a new registration needs no restart", async () => {
  await preflight("https://new.example");
  await instance.addApp(builtIn, "new", { redirectUris: ["https://new.example/"] });
  instance.advance(1000);
  expect((await preflight("https://new.example")).headers["access-control-allow-origin"]).toBe("https://new.example");
});
