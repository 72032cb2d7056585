import { randomBytes } from "node:crypto";
import { createVault } from "../lib/vault";
import { client, serve, startUpstream } from "../test/upstream";
import { startOidcUpstream } from "../test/upstream-oidc";
import { test as base, expect, expectAccessible, screenshots } from "./support";
import { alertOf, createAccount, signIn } from "./support/portal";
import { query } from "./support/seed";

const unique = (prefix) => `${prefix}-${randomBytes(4).toString("hex")}`;
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const hasSession = async (page) => (await page.context().cookies()).some(({ name }) => name === "gatehouse.session");

async function inspect(page, name) {
  await expectAccessible(page);
  await screenshots(page, name);
}

/** Presses a button that leads to the provider, and signs in there. */
async function through(page, button, account) {
  await press(page, button);
  await page.getByLabel("Upstream account").fill(account);
  await press(page, "Allow");
}

const CONTINUE = "Continue with Acme ID";

const test = base.extend({
  /** Gives a new organization's application the provider "Acme ID", while the instance runs. */
  async offer({ instance, request, owner }, use) {
    const post = (route, data) => request.post(`/api/${route}`, { data, headers: { origin: instance.url } });
    await post("login", { username: owner.email, password: owner.password });
    const servers = [];
    const insert = async (text, values) => (await query(instance, `insert into ${text} returning id`, values))[0].id;
    await use(async ({ type = "oauth", pkce = true, ...options } = {}) => {
      const callback = `${instance.url}/callback`;
      const upstream = await (type === "oidc"
        ? startOidcUpstream(callback)
        : startUpstream(callback, { pkce, ...options }));
      const site = await serve((_, response) => response.end("Shop"));
      servers.push(upstream, site);
      const name = unique("shop");
      const secret = await (await createVault(instance.env.GATEHOUSE_SECRET)).seal(client.clientSecret);
      await post("add-organization", { owner: "admin", name });
      const [{ id: orgId }] = await query(instance, "select id from organizations where name = $1", [name]);
      const appId = await insert(
        "applications (org_id, name, display_name, client_id, sealed_secret, redirect_uris) values ($1, $2, 'Shop', $2, $3, $4)",
        [orgId, name, secret, [`${site.url}/back`]],
      );
      const providerId = await insert(
        `providers (org_id, name, display_name, type, pkce, client_id, sealed_secret, issuer, authorization_url, token_url, userinfo_url)
         values ($1, 'acme', 'Acme ID', $2, $3, $4, $5, $6::text, $6 || '/authorize', $6 || '/token', $6 || '/userinfo')`,
        [orgId, type, pkce, client.clientId, secret, upstream.url],
      );
      await query(instance, "insert into application_providers (application_id, provider_id) values ($1, $2)", [
        appId,
        providerId,
      ]);
      return { name, orgId, providerId, site: site.url, portal: `/?application=${name}` };
    });
    for (const server of servers) server.close();
  },
});

const upstreams = {
  "oidc-provider": { type: "oidc" },
  "OAuth 2.0 with PKCE": {},
  "OAuth 2.0 without PKCE": { pkce: false, formEncoded: true },
};

for (const [kind, options] of Object.entries(upstreams)) {
  test(`${kind}: sign up, sign in, hit the conflict, link and unlink`, async ({ page, offer, instance }) => {
    const { name, orgId, portal } = await offer(options);
    async function startAfresh(path) {
      await page.context().clearCookies();
      await page.goto(path);
    }
    const linked = async () => {
      const text = "select u.email from identities i join users u on u.id = i.user_id where u.org_id = $1 order by 1";
      return (await query(instance, text, [orgId])).map(({ email }) => email.split("@")[0]);
    };

    for (const path of [`/signup?application=${name}`, portal]) {
      await startAfresh(path);
      await through(page, CONTINUE, "ana");
      await expect(page).toHaveURL("/account");
      await expect(page.getByRole("main")).toContainText("ana@example.");
    }
    expect(await linked()).toEqual(["ana"]);

    await startAfresh(`/signup?application=${name}`);
    await createAccount(page, { name: "Ben", email: "ben@example.com", password: "marble-otter-52-lantern" });
    await through(page, "Link Acme ID", "ana");
    await expect(alertOf(page)).toContainText("linked to another user");
    await page.getByRole("link", { name: "Back to your account" }).click();
    await through(page, "Link Acme ID", "benjamin");
    await expect(page).toHaveURL("/account");
    expect(await linked()).toEqual(["ana", "ben"]);

    await startAfresh(portal);
    await through(page, CONTINUE, "benjamin");
    await expect(page.getByRole("main")).toContainText("ben@example.com");
    await page.getByRole("button", { name: /^Unlink/ }).click();
    await page
      .getByRole("alertdialog")
      .getByRole("button", { name: /^Unlink/ })
      .click();
    await expect(page.getByRole("button", { name: "Link Acme ID", exact: true })).toBeVisible();
    expect(await linked()).toEqual(["ana"]);
  });
}

test("denied consent and a wrong or replayed state end on a page with a way back", async ({ page, offer }) => {
  await page.goto((await offer({ type: "oidc" })).portal);
  await inspect(page, "sso-sign-in");
  await press(page, CONTINUE);
  await press(page, "Deny");
  await expect(alertOf(page)).toContainText("declined");
  await inspect(page, "sso-denied");
  await page.reload();
  await expect(alertOf(page)).toContainText("used already");
  await page.getByRole("link", { name: "Back to sign in" }).click();
  await expect(page.getByText("Shop", { exact: true })).toBeVisible();

  await page.goto("/callback?code=a&state=wrong");
  await expect(alertOf(page)).toContainText("not started in this browser");
  expect(await hasSession(page)).toBe(false);
});

test("a provider's error is quoted", async ({ page, offer }) => {
  await page.goto((await offer({ clientAuth: "body" })).portal);
  await through(page, CONTINUE, "ana");
  await expect(alertOf(page)).toContainText("invalid_client");
  expect(await hasSession(page)).toBe(false);
});

test("a provider that never answers shows progress, and then why it stopped", async ({ page, offer }) => {
  await page.goto((await offer({ broken: { "/token": () => {} } })).portal);
  await through(page, CONTINUE, "ana");
  await expect(page.getByRole("status")).toContainText("Checking with your provider");
  await screenshots(page, "sso-progress");
  await expect(alertOf(page)).toContainText("did not answer", { timeout: 30_000 });
  expect(await hasSession(page)).toBe(false);
});

test("without passwords, two tabs each carry on to their own destination", async ({ page, offer, instance }) => {
  const { name, portal, site } = await offer();
  await query(instance, "update applications set allow_password = false where name = $1", [name]);
  const request = {
    client_id: name,
    response_type: "code",
    redirect_uri: `${site}/back`,
    scope: "openid",
    state: "mine",
  };
  const second = await page.context().newPage();
  await page.goto(`/login/oauth/authorize?${new URLSearchParams(request)}`);
  await second.goto(`${portal}&next=/account?second`);
  await expect(second.getByLabel("Email or username")).toBeHidden();
  await screenshots(second, "sso-only");
  for (const tab of [page, second]) {
    await press(tab, CONTINUE);
    await tab.getByLabel("Upstream account").fill("ana");
  }
  await press(page, "Allow");
  await expect(page).toHaveURL((url) => url.origin === site && url.searchParams.has("code"));
  await press(second, "Allow");
  await expect(second).toHaveURL(/\/account\?second/);
});

test("it works without JavaScript", async ({ newPage, offer }) => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto((await offer()).portal);
  await through(page, CONTINUE, "ana");
  await press(page, "Continue");
  await expect(page).toHaveURL("/account");
});

test("an admin's test shows the claims and creates nobody", async ({ page, offer, owner, instance }) => {
  const { orgId, providerId } = await offer({ type: "oidc" });
  await page.goto(`/admin/providers/${providerId}`);
  await signIn(page, owner);
  await through(page, "Test", "ana");
  await expect(page.getByRole("definition").filter({ hasText: "ana@example.org" })).toContainText("Verified");
  await expect(page.getByRole("figure")).toContainText('"preferred_username": "ana"');
  await inspect(page, "sso-test-result");
  expect(await query(instance, "select from users where org_id = $1", [orgId])).toEqual([]);
});

test("provider_hint leaves one button, and a way to the rest", async ({ page, offer }) => {
  const { name, site } = await offer();
  const request = new URLSearchParams({ client_id: name, redirect_uri: `${site}/back`, response_type: "code" });
  const password = page.getByLabel("Password", { exact: true });
  await page.goto(`/login/oauth/authorize?${request}&scope=openid&provider_hint=unknown`);
  await expect(password).toBeVisible();
  await page.goto(`/login/oauth/authorize?${request}&scope=openid&provider_hint=acme`);
  await expect(page.getByRole("button", { name: CONTINUE })).toBeVisible();
  await expect(password).toHaveCount(0);
  await page.getByRole("link", { name: "Sign in another way" }).click();
  await expect(password).toBeVisible();
});
