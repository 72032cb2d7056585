import { expect, expectAccessible, screenshots, test } from "./support";
import { signInToNewOrganization } from "./support/seed";

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const alert = (page) => page.getByRole("main").getByRole("alert");

async function inspect(page, name) {
  await expectAccessible(page);
  await screenshots(page, name);
}

/** Asks for a mail at a new application's portal, for a new person. */
async function askForMail({ page, newPage, instance, mailbox }, settings = {}) {
  const { org, post } = await signInToNewOrganization(await newPage(), instance, "admin");
  const email = `ben@${org.name}.example.com`;
  await post("add-application", { name: org.name, organization: org.name, enableCodeSignin: true, ...settings });
  await post("add-user", { owner: org.name, name: "ben", email });

  await page.goto(`/?application=${org.name}&next=${encodeURIComponent("/account?from=mail")}`);
  await expect(page.getByText("or", { exact: true })).toHaveCount(settings.enablePassword === false ? 0 : 1);
  await screenshots(page, `email-sign-in-offer-${Object.keys(settings).length}`);
  await page.getByRole("link", { name: "Continue with an emailed link" }).click();
  await expect(page.getByRole("heading", { name: "Sign in by email" })).toBeVisible();
  await page.getByLabel("Email", { exact: true }).fill(email);
  await press(page, "Send link and code");
  await expect(page.getByRole("heading", { name: "Check your email" })).toBeVisible();
  const { text, links } = await mailbox.next(email, /sign in/);
  return { email, code: /code (\d{6})/.exec(text)[1], link: links[0] };
}

test("the code signs in, and ends the link", async ({ page, newPage, instance, mailbox }) => {
  const { code, link } = await askForMail({ page, newPage, instance, mailbox });
  await page.getByLabel("Code from the email").fill("12345");
  await press(page, "Sign in");
  await expect(alert(page)).toContainText("wrong");
  await inspect(page, "email-sign-in-code");
  await page.getByLabel("Code from the email").fill(code);
  await press(page, "Sign in");
  await expect(page).toHaveURL("/account?from=mail");

  await page.goto(link);
  await expect(alert(page)).toContainText("no longer valid");
  await inspect(page, "email-sign-in-spent");
});

test("the link outlasts a mail scanner, and works on another device", async ({
  page,
  newPage,
  instance,
  mailbox,
  request,
}) => {
  const { email, link } = await askForMail({ page, newPage, instance, mailbox }, { enablePassword: false });
  for (const reply of [await request.head(link), await request.get(link)]) {
    expect(reply.status()).toBe(200);
    expect(reply.headers()["set-cookie"]).toBeUndefined();
  }

  const phone = await newPage();
  await phone.goto(link);
  await expect(phone.getByText(`Continue as ${email}.`)).toBeVisible();
  await inspect(phone, "email-sign-in-link");
  await press(phone, "Sign in");
  await expect(phone).toHaveURL("/account?from=mail");
  expect((await page.request.get("/api/get-account")).status()).toBe(401);
});

test("an application offers no mail until it is switched on", async ({ page }) => {
  await page.goto("/email-sign-in");
  await expect(page).toHaveURL("/");
  await expect(page.getByRole("link", { name: "Continue with an emailed link" })).toHaveCount(0);
});
