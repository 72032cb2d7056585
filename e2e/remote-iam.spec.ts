import { startCasdoorStandIn } from "@/test/casdoor-stand-in";
import { inFrontOf } from "@/test/remote-iam";
import { button, expect, expectAccessible, screenshots, test } from "./support";
import { alertOf, createAccount, passwordField, signIn } from "./support/portal";
import { freePort } from "./support/process";
import { query } from "./support/seed";

const ana = { name: "Ana Ruiz", email: "ana@remote.example", password: "thistle-harbour-92-kiln" };
const renewed = { ...ana, password: "walnut-ferry-18-compass" };

async function expectSignedIn(page, portal, name) {
  await expect(page).toHaveURL(`${portal.url}/account`);
  await expect(page.getByText(`Signed in as ${name} `)).toBeVisible();
}

async function startOver(page, address) {
  await page.context().clearCookies();
  await page.goto(address);
}

async function resetPassword(page, portal, readCode) {
  await startOver(page, portal.url);
  await page.getByRole("link", { name: "Forgot password?" }).click();
  await page.getByLabel("Email", { exact: true }).fill(ana.email);
  await button(page, "Send reset code").click();
  await page.getByLabel("New password", { exact: true }).fill(renewed.password);
  await page.getByLabel("Code from the email").fill(await readCode());
  await expectAccessible(page);
  await screenshots(page, "iam-reset");
  await button(page, "Set password").click();
  await expect(page.getByRole("heading", { name: "Password changed" })).toBeVisible();
  await page.getByRole("link", { name: "Sign in" }).click();
  await signIn(page, ana);
  await expect(alertOf(page)).toContainText("incorrect");
  await signIn(page, renewed);
  await expectSignedIn(page, portal, "ana");
}

test("the portal in front of a Casdoor", async ({ page, startInstance }) => {
  test.slow();
  const PORT = String(await freePort());
  const iam = await startCasdoorStandIn({ redirectUri: `http://localhost:${PORT}/callback` });
  try {
    const portal = await startInstance({ env: { PORT, ...inFrontOf(iam) } });

    await test.step("sign up with a mailed code", async () => {
      await page.goto(portal.url);
      await expectAccessible(page);
      await screenshots(page, "iam-sign-in");
      await page.getByRole("link", { name: "Create an account" }).click();
      await page.getByLabel("Email", { exact: true }).fill(ana.email);
      await button(page, "Send code").click();
      await page.getByLabel("Name", { exact: true }).fill(ana.name);
      await page.getByLabel("Username").fill("ana");
      for (const code of ["000000", iam.codeFor(ana.email)]) {
        await page.getByLabel("Code from the email").fill(code);
        await passwordField(page).fill(ana.password);
        await button(page, "Create account").click();
        if (code !== "000000") break;
        await expect(alertOf(page)).toContainText("The code is wrong");
        await screenshots(page, "iam-sign-up");
      }
      await expectSignedIn(page, portal, "ana");
      expect((await page.context().cookies()).map(({ name }) => name)).toEqual(["gatehouse.session"]);
    });

    await test.step("become the first owner", async () => {
      await startOver(page, (await portal.waitForOutput(/\S+\/setup\?token=\S+/))[0]);
      await page.getByRole("link", { name: "Sign in" }).click();
      await signIn(page, ana);
      await button(page, "Make me the owner").click();
      await expect(page).toHaveURL(`${portal.url}/admin`);
    });

    await test.step("reset the password", () => resetPassword(page, portal, () => iam.codeFor(ana.email)));

    await test.step("a second factor is handed over", async () => {
      const bo = iam.addUser("bo", { password: ana.password, passcode: "123456" });
      await startOver(page, portal.url);
      await signIn(page, bo);
      await expect(page.getByRole("heading", { name: "Casdoor" })).toBeVisible();
      expect((await page.request.get(`${portal.url}/api/get-account`)).status()).toBe(401);
      await page.getByLabel("Username").fill("bo");
      await page.getByLabel("Password").fill(bo.password);
      await button(page, "Sign in").click();
      await expectSignedIn(page, portal, "bo");
    });

    await test.step("a provider that denies", async () => {
      await startOver(page, portal.url);
      await page.getByRole("link", { name: "Sign in with GitHub" }).click();
      await expect(page).toHaveURL(/provider_hint=provider_github/);
      await button(page, "Deny").click();
      await expect(alertOf(page)).toContainText("cancelled or denied");
      await screenshots(page, "iam-denied");
    });

    await test.step("an IAM that answers HTML", async () => {
      iam.fail("html");
      await page.getByRole("link", { name: "Try again" }).click();
      await expect(alertOf(page)).toContainText("instead of JSON");
    });
    expect(await query(portal, "select name from users where password_hash is not null")).toEqual([]);
  } finally {
    await iam.close();
  }
});

test("the portal in front of a second Gatehouse", async ({
  page,
  request,
  instance,
  owner,
  mailbox,
  startInstance,
}) => {
  test.slow();
  const PORT = String(await freePort());
  const [organization, name, clientId, clientSecret] = [
    "behind",
    "front-portal",
    "front-id",
    "0123456789abcdef".repeat(3),
  ];
  const application = { name, displayName: "Head office", organization, clientId, clientSecret, enableSignUp: true };
  for (const [route, data] of Object.entries({
    login: owner,
    "add-organization": { name: organization },
    "add-application": { ...application, redirectUris: [`http://127.0.0.1:${PORT}/callback`] },
  })) {
    const reply = await request.post(`/api/${route}`, { data, headers: { origin: instance.url } });
    expect(await reply.json()).toMatchObject({ status: "ok" });
  }
  // Cookies take no notice of ports, so the two need different host names.
  const url = `http://127.0.0.1:${PORT}`;
  const settings = { IAM_ORG: organization, IAM_APP: name, IAM_CLIENT_ID: clientId, IAM_CLIENT_SECRET: clientSecret };
  const portal = {
    ...(await startInstance({ env: { PORT, GATEHOUSE_URL: url, IAM_URL: instance.url, ...settings } })),
    url,
  };

  await page.goto(`${url}/signup`);
  await createAccount(page, ana);
  await expectSignedIn(page, portal, "ana");

  await resetPassword(page, portal, async () => /\b\d{6}\b/.exec((await mailbox.next(ana.email, /code/i)).text)[0]);

  await startOver(page, url);
  await page.getByRole("link", { name: "Sign in with Head office" }).click();
  await page.waitForURL(({ origin }) => origin === instance.url);
  await signIn(page, renewed);
  await expectSignedIn(page, portal, "ana");

  const [original] = await query(
    instance,
    "select u.id from users u join organizations o on o.id = org_id where o.name = $1",
    [organization],
  );
  expect(await query(portal, "select id, password_hash from users")).toEqual([{ ...original, password_hash: null }]);
});
