import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";
import { test as base, expect, expectAccessible, screenshots } from "./support";
import { alertOf, createAccount, passwordField, signIn } from "./support/portal";
import { query } from "./support/seed";

const STATE = "/back?next&key=a+b#top%7B";
const unique = (prefix) => `${prefix}-${randomBytes(4).toString("hex")}`;
const newPerson = () => ({ name: "Cara", email: `${unique("cara")}@example.com`, password: "marble-otter-52-lantern" });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function inspect(page, name) {
  await expectAccessible(page);
  await screenshots(page, name);
}

const test = base.extend({
  /** Someone with an account, who is not signed in. */
  async person({ request }, use) {
    const person = newPerson();
    expect(await (await request.post("/api/signup", { data: person })).json()).toMatchObject({ status: "ok" });
    await use(person);
  },

  /** A public client with a site of its own, driven by openid-client. */
  async shop({ instance }, use) {
    const site = createServer((_, response) => response.setHeader("content-type", "text/html").end("<h1>Shop</h1>"));
    await once(site.listen(0, "127.0.0.1"), "listening");
    const origin = `http://localhost:${site.address().port}`;
    const [name, callback] = [unique("shop"), `${origin}/callback`];
    await query(
      instance,
      `insert into applications (org_id, name, display_name, client_id, client_type, redirect_uris, grant_types)
       select id, $1, 'Shop', $1, 'public', $2, $3 from organizations where name = 'built-in'`,
      [name, [callback], ["authorization_code", "refresh_token", "device_code"]],
    );
    const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks];
    const config = await client.discovery(new URL(instance.url), name, undefined, client.None(), { execute });
    const verifier = client.randomPKCECodeVerifier();
    const pkce = { code_challenge: await client.calculatePKCECodeChallenge(verifier), code_challenge_method: "S256" };
    const request = { redirect_uri: callback, scope: "openid email", state: STATE, ...pkce };

    await use({
      config,
      origin,
      set: (change) => query(instance, `update applications set ${change} where name = $1`, [name]),
      link: (params = {}) => client.buildAuthorizationUrl(config, { ...request, ...params }).href,
      /** Waits for the browser to come back, and exchanges its code. */
      async finish(page) {
        await page.waitForURL((url) => url.origin === origin);
        const url = new URL(page.url());
        const tokens = await client.authorizationCodeGrant(config, url, {
          pkceCodeVerifier: verifier,
          expectedState: STATE,
        });
        expect([...url.searchParams.keys()].sort()).toEqual(["code", "iss", "state"]);
        return tokens.claims();
      },
    });
    site.close().closeAllConnections();
  },
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("a password signs in, the session serves again, and prompt=login asks", async ({ page, shop, person }) => {
      await page.goto(shop.link({ login_hint: person.email }));
      await expect(page.getByText("Shop", { exact: true })).toBeVisible();
      await expect(page.getByLabel("Email or username")).toHaveValue(person.email);
      await signIn(page, person);
      const first = await shop.finish(page);
      expect(first.email).toBe(person.email);

      await page.goto(shop.link());
      expect((await shop.finish(page)).sid).toBe(first.sid);

      await page.goto(shop.link({ prompt: "login" }));
      await signIn(page, person);
      expect((await shop.finish(page)).sid).toBe(first.sid);
    });
  });
}

test("sign-up carries on to consent, which is asked until it is given", async ({ page, shop }) => {
  await shop.set("ask_consent = true");
  const person = newPerson();
  await page.goto(shop.link().replace("/login/", "/signup/"));
  await createAccount(page, person);
  await expect(page.getByRole("listitem")).toHaveText(["Know who you are", "See your email address"]);
  await inspect(page, "consent");
  await press(page, "Deny");
  await expect(shop.finish(page)).rejects.toMatchObject({ error: "access_denied" });

  await page.goto(shop.link());
  await press(page, "Allow");
  expect((await shop.finish(page)).email).toBe(person.email);
  await page.goto(shop.link());
  expect((await shop.finish(page)).email).toBe(person.email);
});

test("a reset link opened on another device carries on too", async ({ page, newPage, shop, person, mailbox }) => {
  await page.goto(shop.link());
  await page.getByRole("link", { name: "Forgot password?" }).click();
  await page.getByLabel("Email", { exact: true }).fill(person.email);
  await press(page, "Send reset link");

  const [phone, password] = [await newPage(), "a newer and longer password"];
  await phone.goto((await mailbox.next(person.email, /Reset/)).links[0]);
  await phone.getByLabel("New password").fill(password);
  await press(phone, "Set password");
  await phone.getByRole("link", { name: "Sign in" }).click();
  await signIn(phone, { ...person, password });
  expect((await shop.finish(phone)).email).toBe(person.email);
});

test("a wrong redirect URI is named, and someone outside the groups is told", async ({ page, shop, person }) => {
  await shop.set("restricted = true");
  await page.goto(shop.link({ redirect_uri: `${shop.origin}/<b>other` }));
  await expect(page.getByRole("code")).toHaveText(`${shop.origin}/<b>other`);
  await inspect(page, "redirect-mismatch");

  await page.goto(shop.link());
  await signIn(page, person);
  await expect(page.getByText("not in a group or role that this application requires")).toBeVisible();
  await inspect(page, "outside-groups");
  await page.getByRole("link", { name: "Use another account" }).click();
  await expect(passwordField(page)).toBeVisible();
});

test("a device is connected by its code", async ({ page, shop, person }) => {
  const device = await client.initiateDeviceAuthorization(shop.config, { scope: "openid email" });
  await page.goto(device.verification_uri);
  await page.getByLabel("Code").fill("AAAA-AAAA");
  await press(page, "Continue");
  await expect(alertOf(page)).toContainText("wrong, used or expired");
  await page.getByLabel("Code").fill(device.user_code.toLowerCase());
  await press(page, "Continue");
  await signIn(page, person);
  await expect(page.getByText(device.user_code, { exact: true })).toBeVisible();
  await inspect(page, "device");
  await press(page, "Allow");
  await expect(page.getByRole("heading", { name: "Device connected" })).toBeVisible();

  const tokens = await client.pollDeviceAuthorizationGrant(shop.config, { ...device, interval: 0.01 });
  expect(tokens.claims().email).toBe(person.email);
});

test("a hidden frame and a popup answer the page that opened them", async ({ page, shop, person }) => {
  await page.goto(shop.origin);
  const open = (how, link) =>
    page.evaluate(
      ([how, src]) => {
        if (how === "popup") window.open(src, "login", "width=500,height=600");
        else document.body.append(Object.assign(document.createElement("iframe"), { src }));
        return new Promise((resolve) => addEventListener("message", ({ data }) => resolve(data), { once: true }));
      },
      [how, link],
    );
  expect(await open("frame", shop.link({ silentSignin: "1" }))).toMatchObject({ data: "user-not-logged-in" });

  const [message] = await Promise.all([
    open("popup", shop.link({ popup: "1" })),
    page.waitForEvent("popup").then((popup) => signIn(popup, person)),
  ]);
  expect(message).toEqual({ type: "loginSuccess", data: { code: expect.any(String), state: STATE } });
});
