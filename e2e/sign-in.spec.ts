import { expect, expectAccessible, screenshots, test } from "./support";
import { alertOf, passwordField, signIn } from "./support/portal";

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("a wrong password keeps the email, and the right one returns to the page wanted", async ({ page, owner }) => {
      await page.goto("/admin/audit?q=a%26b");
      await signIn(page, { ...owner, password: "not the password" });
      await expect(alertOf(page)).toHaveText("Email or password is incorrect.");
      await expect(page.getByLabel("Email or username")).toHaveValue(owner.email);
      await expect(passwordField(page)).toHaveValue("");

      await passwordField(page).fill(owner.password);
      await passwordField(page).press("Enter");
      await expect(page).toHaveURL("/admin/audit?q=a%26b");
    });

    test("signing out ends the session, not just the cookie", async ({ page, context, owner }) => {
      await page.goto("/");
      await signIn(page, { ...owner, email: "admin" });
      await expect(page).toHaveURL("/account");
      const cookies = await context.cookies();

      await page.goto("/sign-out");
      await page.getByRole("button", { name: "Sign out" }).click();
      await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
      await context.addCookies(cookies);
      await page.goto("/account");
      await expect(page).toHaveURL("/?next=%2Faccount");
    });
  });
}

test("a foreign return address is ignored", async ({ page, owner, instance }) => {
  // The same server under another name, which is another site to a browser.
  const foreign = instance.url.replace("http://localhost", "//127.0.0.1");
  await page.goto(`/?next=${foreign}/admin`);
  await signIn(page, owner);
  await expect(page).toHaveURL("/account");
  await page.goto(`/?next=http:${foreign}/admin`);
  await expect(page).toHaveURL("/account");
});

test("the form works only when posted from our own pages", async ({ newPage, owner, instance }) => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto(instance.url);
  const hidden = await page
    .locator("input[type=hidden]")
    .evaluateAll((inputs) => inputs.map(({ name, value }) => [name, value]));
  const multipart = { ...Object.fromEntries(hidden), username: owner.email, password: owner.password };
  const cookieFrom = async (origin) =>
    (await page.request.post(instance.url, { multipart, headers: { origin }, maxRedirects: 0 })).headers()[
      "set-cookie"
    ];
  expect(await cookieFrom("https://other.example")).toBeUndefined();
  expect(await cookieFrom("null")).toBeUndefined();
  expect(await cookieFrom(instance.url)).toContain("gatehouse.session=");
});

test("the portal is accessible, and loads nothing from another host", async ({ page, owner, instance }) => {
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  const check = async (name) => {
    await expectAccessible(page);
    await screenshots(page, name);
  };

  await page.goto("/signup");
  await check("signup");
  await page.goto("/");
  await expect(page.getByLabel("Email or username")).toBeFocused();
  await check("sign-in");
  await signIn(page, { email: "nobody@example.com", password: "not the password" });
  await expect(alertOf(page)).toHaveText("Email or password is incorrect.");
  await expect(passwordField(page)).toBeFocused();
  await check("sign-in-refused");
  await signIn(page, owner);
  await expect(page).toHaveURL("/account");
  await page.goto("/sign-out");
  await check("sign-out");
  expect([...origins]).toEqual([instance.url]);
});

test("an unknown application has no portal", async ({ page }) => {
  expect((await page.goto("/?application=none")).status()).toBe(404);
});
