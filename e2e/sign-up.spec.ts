import { randomUUID } from "node:crypto";
import { expect, expectAccessible, screenshots, test } from "./support";
import { alertOf, createAccount, passwordField, signIn } from "./support/portal";
import { query } from "./support/seed";

const someone = () => ({ name: "测试 Zoë", email: `${randomUUID()}@example.com`, password: "marble-otter-52-lantern" });

/** The name of a new application, in an organization of its own. */
async function addShop(instance, { requireVerifiedEmail = false } = {}) {
  const name = `shop-${randomUUID()}`;
  await query(
    instance,
    `with org as (insert into organizations (name) values ($1) returning id)
     insert into applications (org_id, name, client_id, display_name, require_verified_email)
     select id, $1, $1, 'Acme Shop', $2 from org`,
    [name, requireVerifiedEmail],
  );
  return name;
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("a common password is refused at its field, and a better one signs up", async ({ page }) => {
      const zoe = someone();
      await page.goto("/signup");
      await createAccount(page, { ...zoe, password: "password123" });
      await expect(passwordField(page)).toHaveAttribute("aria-invalid", "true");
      await expect(page.getByLabel("Name", { exact: true })).toHaveValue(zoe.name);

      await createAccount(page, zoe);
      await expect(page).toHaveURL("/account");
      await expect(page.getByLabel("Name", { exact: true })).toHaveValue(zoe.name);
    });
  });
}

test("a taken address says so", async ({ page, owner }) => {
  await page.goto("/signup");
  await createAccount(page, { ...someone(), email: owner.email.toUpperCase() });
  await expect(page.getByLabel("Email", { exact: true })).toBeFocused();
  await expect(alertOf(page)).toContainText(/email/i);
  await screenshots(page, "signup-refused");
});

test("an application's portal shows its name, and keeps it through sign-up and sign-out", async ({
  page,
  instance,
}) => {
  const shop = await addShop(instance);
  await page.goto(`/?application=${shop}&next=/sign-out`);
  await page.getByRole("link", { name: "Create an account" }).click();
  await expect(page.getByRole("heading", { name: "Create an account" })).toBeVisible();
  await expect(page.getByText("Acme Shop")).toBeVisible();
  await createAccount(page, someone());
  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page).toHaveURL(`/?application=${shop}`);
  await page.goto("/account");
  await expect(page).toHaveURL(`/?application=${shop}&next=%2Faccount`);
});

test("closed sign-up has no link and no form, and refuses a form that was already open", async ({ page, instance }) => {
  const shop = await addShop(instance);
  await page.goto(`/signup?application=${shop}`);
  await query(instance, "update applications set allow_sign_up = false where name = $1", [shop]);
  await createAccount(page, someone());
  await expect(alertOf(page)).toContainText("Sign-up is closed");

  await page.reload();
  await expect(page.getByRole("heading", { name: "Sign-up is closed" })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "signup-closed");
  await page.getByRole("link", { name: "Sign in" }).click();
  await expect(page.getByLabel("Email or username")).toBeVisible();
  await expect(page.getByRole("link", { name: "Create an account" })).toHaveCount(0);
});

test("where the address must be verified, there is no session until it is", async ({ page, instance, mailbox }) => {
  const zoe = someone();
  const portal = `?application=${await addShop(instance, { requireVerifiedEmail: true })}&next=%2Fsign-out`;
  await page.goto(`/signup${portal}`);
  await createAccount(page, zoe);
  await expect(page).toHaveURL(`/verify-email${portal}`);
  await page.goto(`/${portal}`);
  await signIn(page, zoe);
  await expect(page).toHaveURL(`/verify-email${portal}`);
  expect(await page.context().cookies()).toEqual([]);

  await page.goto((await mailbox.next(zoe.email)).links[0]);
  await page.getByRole("button", { name: "Verify email" }).click();
  await page.getByRole("link", { name: /sign in|continue/i }).click();
  await signIn(page, zoe);
  await expect(page).toHaveURL("/sign-out");
});
