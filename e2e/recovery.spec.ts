import { randomBytes } from "node:crypto";
import { expect, expectAccessible, screenshots, test } from "./support";

const [OLD, NEW] = ["her first password", "her second password"];

/** Signs a new person up, and in, in this page's browser. */
async function signUp(page, name = "Ana") {
  const email = `ana-${randomBytes(4).toString("hex")}@example.com`;
  const reply = await page.request.post("/api/signup", { data: { name, email, password: OLD } });
  expect(await reply.json()).toMatchObject({ status: "ok" });
  return email;
}

const signIn = async (page, email, password) =>
  (await (await page.request.post("/api/login", { data: { email, password } })).json()).status;

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const alert = (page) => page.getByRole("main").getByRole("alert");

async function setPassword(page, password) {
  await page.getByLabel("New password").fill(password);
  await press(page, "Set password");
}

async function inspect(page, name) {
  await expectAccessible(page);
  await screenshots(page, name);
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });
    // axe needs JavaScript.
    const look = async (page, name) => javaScriptEnabled && (await inspect(page, name));

    test("a forgotten password is reset by mail, and the old session dies", async ({ page, newPage, mailbox }) => {
      const oldDevice = await newPage();
      const email = await signUp(oldDevice);

      await page.goto("/account?from=bookmark");
      await page.getByRole("link", { name: "Forgot password?" }).click();
      await expect(page.getByRole("heading", { name: "Forgot your password?" })).toBeVisible();
      await page.getByLabel("Email").fill(`${email.toUpperCase()} `);
      await press(page, "Send reset link");
      await expect(page.getByRole("status")).toContainText("Check your email");
      await look(page, "forgot");

      await page.goto((await mailbox.next(email, /Reset/)).links[0]);
      await setPassword(page, "password123");
      await expect(alert(page)).toContainText("common");
      await look(page, "reset");
      await setPassword(page, NEW);
      await expect(page.getByRole("heading", { name: "Password changed" })).toBeVisible();
      await look(page, "reset-done");

      await oldDevice.goto("/account");
      await expect(oldDevice.getByRole("heading", { name: "Sign in" })).toBeVisible();

      await page.getByRole("link", { name: "Sign in" }).click();
      await page.getByLabel("Email").fill(email);
      await page.getByLabel("Password", { exact: true }).fill(NEW);
      await press(page, "Sign in");
      await expect(page).toHaveURL("/account?from=bookmark");
    });

    test("a reset link open in two browsers works in the first only", async ({ page, newPage, mailbox }) => {
      const email = await signUp(page);
      await page.request.post("/api/forgot", { data: { email } });
      const [link] = (await mailbox.next(email, /Reset/)).links;
      const second = await newPage({ javaScriptEnabled });
      await Promise.all([page.goto(link), second.goto(link)]);

      await setPassword(page, NEW);
      await expect(page.getByRole("heading", { name: "Password changed" })).toBeVisible();
      await setPassword(second, "a third password");
      await expect(alert(second)).toContainText("already been used");
      expect(await signIn(page, email, NEW)).toBe("ok");

      await second.goto(link);
      await expect(alert(second)).toContainText("already been used");
      await look(second, "reset-used");
      await second.getByRole("link", { name: "Get a new link" }).click();
      await expect(second).toHaveURL("/forgot");
    });

    test("a broken verification link offers a new one, which verifies the address", async ({ page, mailbox }) => {
      const email = await signUp(page);
      await page.goto((await mailbox.next(email, /Verify/)).links[0].slice(0, -1));
      await expect(alert(page)).toContainText("incomplete");
      await look(page, "verify-broken");
      await expect(page.getByLabel("Email")).toHaveValue(email);
      await press(page, "Send a new link");

      await page.goto((await mailbox.next(email, /Verify/)).links[0]);
      await look(page, "verify");
      await press(page, "Verify email");
      await expect(page.getByRole("heading", { name: "Email verified" })).toBeVisible();
      await look(page, "verify-done");
      await page.getByRole("link", { name: "Continue" }).click();
      await expect(page.getByText("Verified", { exact: true })).toBeVisible();
    });

    test("the account page changes the name and the password, and signs out", async ({ page, newPage, mailbox }) => {
      const email = await signUp(page, "测试 Zoë");
      await mailbox.next(email, /Verify/);
      const otherDevice = await newPage();
      expect(await signIn(otherDevice, email, OLD)).toBe("ok");

      await page.goto("/account");
      await expect(page.getByRole("heading", { level: 1 })).toHaveText("测试 Zoë");
      await expect(page.getByRole("link", { name: "Console" })).toHaveCount(0);
      await look(page, "account");
      await press(page, "Send verification link");
      await expect(page.getByRole("status")).toContainText("Check your email");
      await mailbox.next(email, /Verify/);

      await page.getByLabel("Current password").fill("not her password");
      await page.getByLabel("New password").fill(NEW);
      await press(page, "Change password");
      await expect(alert(page)).toContainText("current password is incorrect");
      await page.getByLabel("Current password").fill(OLD);
      await page.getByLabel("New password").fill(NEW);
      await press(page, "Change password");
      await expect(page.getByText("Password changed.")).toBeVisible();
      expect((await otherDevice.request.get("/api/get-account")).status()).toBe(401);

      await page.getByLabel("Name", { exact: true }).fill("Zoë <b>Ünal</b>");
      await press(page, "Save profile");
      await expect(page.getByRole("heading", { level: 1 })).toHaveText("Zoë <b>Ünal</b>");
      await look(page, "account-saved");

      await press(page, "Sign out");
      await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
    });
  });
}

test("a mail scanner spends no link and gets no cookie, and no Referer holds a token", async ({
  page,
  request,
  mailbox,
}) => {
  const email = await signUp(page);
  await page.request.post("/api/forgot", { data: { email } });
  const [verify] = (await mailbox.next(email, /Verify/)).links;
  const [reset] = (await mailbox.next(email, /Reset/)).links;
  for (const link of [verify, reset]) {
    for (const reply of [await request.head(link), await request.get(link)]) {
      expect(reply.status()).toBe(200);
      expect(reply.headers()["set-cookie"]).toBeUndefined();
    }
  }

  const referers = [];
  page.on("request", (sent) => referers.push(sent.headers().referer));
  await page.goto(verify);
  await press(page, "Verify email");
  await expect(page.getByRole("heading", { name: "Email verified" })).toBeVisible();
  await page.goto(reset);
  await setPassword(page, NEW);
  await expect(page.getByRole("heading", { name: "Password changed" })).toBeVisible();
  expect(referers.filter((referer) => referer?.includes("token="))).toEqual([]);
});

test("the account page leads an admin to the console", async ({ page, owner }) => {
  await signIn(page, owner.email, owner.password);
  await page.goto("/account");
  await page.getByRole("link", { name: "Console" }).click();
  await expect(page).toHaveURL("/admin");
});
