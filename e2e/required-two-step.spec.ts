import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";
import { TOTP } from "otpauth";
import { test as base, expect, expectAccessible, screenshots } from "./support";
import { alertOf, signIn } from "./support/portal";
import { query, signInToNewOrganization } from "./support/seed";

const ben = { name: "Ben", email: "ben@example.com", password: "marble-otter-52-lantern" };
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function inspect(page, name) {
  await expectAccessible(page);
  await screenshots(page, name);
}

const test = base.extend({
  /** An application where Ben has an account, in an organization whose admin has since required two steps. */
  async shop({ instance, newPage, request }, use) {
    const admin = await newPage();
    const { org: own, post } = await signInToNewOrganization(admin, instance, "owner");
    // Through the API, which gives it a signing key.
    await post("add-organization", { owner: "admin", name: `${own.name}-shop`, displayName: "Acme" });
    const [org] = await query(instance, "select * from organizations where name = $1", [`${own.name}-shop`]);
    const site = createServer((_, response) => response.setHeader("content-type", "text/html").end("<h1>Shop</h1>"));
    await once(site.listen(0, "127.0.0.1"), "listening");
    const origin = `http://localhost:${site.address().port}`;
    const [name, callback] = [`shop-${org.name}`, `${origin}/callback`];
    await query(
      instance,
      `insert into applications (org_id, name, display_name, client_id, client_type, redirect_uris, allow_sign_up)
       values ($1, $2, 'Shop', $2, 'public', $3, true)`,
      [org.id, name, [callback]],
    );
    const signedUp = await request.post("/api/signup", { data: { ...ben, application: name } });
    expect(await signedUp.json()).toMatchObject({ step: "signed-in" });

    await admin.goto(`${instance.url}/admin/organizations/${org.id}`);
    await admin.getByLabel("Required of").selectOption("Everyone");
    await press(admin, "Save requirement");
    await expect(admin.getByText("Saved.")).toBeVisible();
    await screenshots(admin, "two-step-requirement");

    const execute = [client.allowInsecureRequests];
    const config = await client.discovery(new URL(instance.url), name, undefined, client.None(), { execute });
    const pkceCodeVerifier = client.randomPKCECodeVerifier();
    const link = client.buildAuthorizationUrl(config, {
      redirect_uri: callback,
      scope: "openid email",
      code_challenge: await client.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    await use({
      link: link.href,
      /** Waits for the browser to come back, and exchanges its code. */
      async finish(page) {
        await page.waitForURL((url) => url.origin === origin);
        return (await client.authorizationCodeGrant(config, new URL(page.url()), { pkceCodeVerifier })).claims();
      },
    });
    site.close().closeAllConnections();
  },
});

test("forced enrolment in the middle of an authorization ends at the application", async ({ page, shop }) => {
  await page.goto(shop.link);
  await signIn(page, ben);
  await expect(page.getByRole("heading", { name: "Set up two-step sign-in" })).toBeVisible();
  await inspect(page, "enrol");
  expect((await (await page.request.get("/api/get-account")).json()).status).toBe("error");

  await press(page, "Show QR code");
  const key = await page.getByRole("group", { name: "Key" }).locator("code").innerText();
  const app = new TOTP({ secret: key.replaceAll(" ", "") });
  await inspect(page, "enrol-key");
  await page.getByLabel("Code from the app").fill(app.generate());
  await press(page, "Turn on");
  await expect(page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem")).toHaveCount(10);
  await inspect(page, "enrol-codes");
  await press(page, "Continue");
  expect(await shop.finish(page)).toMatchObject({ email: ben.email, amr: ["pwd", "otp", "mfa"] });

  await test.step("a second step that has expired starts over, and still ends there", async () => {
    await page.context().clearCookies();
    await page.goto(shop.link);
    await signIn(page, ben);
    await expect(page.getByRole("heading", { name: "Confirm it is you" })).toBeVisible();
    await page.context().clearCookies();
    await page.getByLabel("Code from the app").fill("000000");
    await press(page, "Continue");
    await expect(alertOf(page)).toContainText("expired");
    await page.reload();
    await inspect(page, "two-step-expired");
    await page.getByRole("link", { name: "Back to sign in" }).click();
    await signIn(page, ben);
    await page.getByLabel("Code from the app").fill(app.generate({ timestamp: Date.now() + 30_000 }));
    await inspect(page, "second-step");
    await press(page, "Continue");
    expect(await shop.finish(page)).toMatchObject({ email: ben.email });
  });
});

test("a passkey serves for it too", async ({ page, shop }) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await page.goto(shop.link);
  await signIn(page, ben);
  await page.getByRole("link", { name: "Use a passkey instead" }).click();
  await expect(page.getByRole("link", { name: "Use an authenticator app instead" })).toBeVisible();
  await inspect(page, "enrol-passkey");

  const abilities = { hasResidentKey: true, hasUserVerification: true, isUserVerified: true };
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", ...abilities },
  });
  await press(page, "Create passkey");
  await expect(page.getByRole("list", { name: "Recovery codes" })).toBeVisible();
  await press(page, "Continue");
  expect(await shop.finish(page)).toMatchObject({ email: ben.email, amr: ["pwd", "hwk", "mfa"] });
});
