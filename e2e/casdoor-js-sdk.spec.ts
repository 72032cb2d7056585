import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { SDK } from "casdoor-nodejs-sdk";
import { build } from "esbuild";
import { expect, test as base } from "./support";
import { createAccount, signIn } from "./support/portal";
import { projectRoot } from "./support/process";

const bo = { name: "bo", email: "bo@example.com", password: "thistle-harbour-92-kiln" };

/** A site on an origin of its own. Every page has the SDK as `sdk`, and its back end uses the Node SDK. */
const test = base.extend({
  site: async ({ instance, newPage, owner }, use) => {
    const contents = `import Sdk from "casdoor-js-sdk"; window.Sdk = Sdk;`;
    const bundle = await build({ stdin: { contents, resolveDir: projectRoot }, bundle: true, write: false });
    const admin = await newPage();
    async function post(route, data) {
      const response = await admin.request.post(`${instance.url}/api/${route}`, { data });
      expect(await response.json()).toMatchObject({ status: "ok" });
    }
    const org = { name: `org-${randomUUID().slice(0, 8)}` };
    await post("login", owner);
    await post("add-organization", org);
    await post("add-user", { owner: org.name, name: "ana" });
    const [appName, clientId, clientSecret] = [`${org.name}-app`, `${org.name}-id`, "0123456789abcdef".repeat(3)];
    const config = { serverUrl: instance.url, clientId, appName, organizationName: org.name };
    const backEnd = new SDK({ endpoint: instance.url, clientId, clientSecret, orgName: org.name, certificate: "" });

    const server = createServer(async (request, response) => {
      const url = new URL(request.url, "http://localhost");
      await text(request);
      if (url.pathname === "/sdk.js") return response.end(bundle.outputFiles[0].text);
      if (url.pathname === "/api/signin") {
        const { access_token } = await backEnd.getAuthToken(url.searchParams.get("code"));
        return response.end(JSON.stringify({ token: access_token }));
      }
      response.setHeader("content-type", "text/html");
      response.end(`<script src="/sdk.js"></script><script>sdk = new Sdk(${JSON.stringify(config)})</script>`);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    await post("add-user", { owner: org.name, ...bo });
    const application = { name: appName, organization: org.name, clientId, redirectUris: [`${url}/callback`] };
    const register = (fields) => post("add-application", { ...application, enableSignUp: true, ...fields });
    await use({ url, org, admin, register, clientSecret });
    server.close().closeAllConnections();
  },
});

// The fixture's X-Forwarded-For is no header that a page may send to another origin.
test.use({ extraHTTPHeaders: {} });

test("a browser application signs in with PKCE, reads the token and refreshes it", async ({ page, site }) => {
  await site.register({ clientType: "public" });
  await page.goto(site.url);
  await page.evaluate(() => void sdk.signin_redirect());
  await signIn(page, bo);
  await page.waitForURL(`${site.url}/callback?**`);

  const seen = await page.evaluate(async () => {
    const first = await sdk.exchangeForAccessToken();
    const second = await sdk.refreshAccessToken(first.refresh_token);
    return {
      rotated: second.refresh_token !== first.refresh_token,
      token: sdk.parseAccessToken(second.access_token).payload,
      userinfo: await sdk.getUserInfo(second.access_token),
    };
  });
  expect(seen).toMatchObject({
    rotated: true,
    token: { owner: site.org.name, name: "bo" },
    userinfo: { preferred_username: "bo" },
  });
});

test("a site with a back end signs in, by redirect and by popup", async ({ page, site }) => {
  await site.register({ clientSecret: site.clientSecret });
  await page.goto(site.url);
  await page.goto(await page.evaluate(() => sdk.getSigninUrl()));
  await signIn(page, bo);
  await page.waitForURL(`${site.url}/callback?**`);
  const name = await page.evaluate(async () => sdk.parseAccessToken((await sdk.signin(origin)).token).payload.name);
  expect(name).toBe("bo");

  await Promise.all([page.waitForEvent("load"), page.evaluate(() => void sdk.popupSignin(origin))]);
  expect(await page.evaluate(() => sdk.parseAccessToken(sessionStorage.token).payload.name)).toBe("bo");
});

test("the sign-up and profile links lead somewhere", async ({ page, site, instance, newPage }) => {
  await site.register({});
  await page.goto(site.url);
  const [signUp, own, others] = await page.evaluate(() => [
    sdk.getSignupUrl(),
    sdk.getUserProfileUrl("bo", { accessToken: "ignored" }),
    sdk.getUserProfileUrl("ana"),
  ]);

  await page.goto(own);
  expect(page.url()).not.toContain("ignored");
  await signIn(page, bo);
  await expect(page).toHaveURL(`${instance.url}/account`);
  expect((await page.goto(others)).status()).toBe(404);
  await site.admin.goto(own);
  await expect(site.admin).toHaveURL(/\/admin\/users\/.+/);

  const newcomer = await newPage();
  await newcomer.goto(signUp);
  await createAccount(newcomer, { ...bo, name: "Cy", email: "cy@example.com" });
  await expect(newcomer).toHaveURL(`${instance.url}/account`);
  const account = await newcomer.request.get(`${instance.url}/api/get-account`);
  expect((await account.json()).data.owner).toBe(site.org.name);
});
