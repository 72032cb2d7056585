import { expect, expectAccessible, screenshots, test } from "./support";
import { signInToNewOrganization } from "./support/seed";

const [WHITE, BLACK] = ["rgb(250, 250, 250)", "rgb(0, 0, 0)"];

const navigation = (page) => page.getByRole("navigation", { name: "Console" });

test("a stranger is sent to sign in, with the way back", async ({ page }) => {
  await page.goto("/admin/audit?q=ana");
  await expect(page).toHaveURL(`/?next=${encodeURIComponent("/admin/audit?q=ana")}`);
});

test("someone with no console role is told so", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance);
  await page.goto("/admin");
  await expect(page.getByRole("heading", { name: "No access to the console" })).toBeVisible();
  await expect(navigation(page)).toHaveCount(0);
  await expectAccessible(page);
  await screenshots(page, "console-no-role");
});

test("navigation and the overview show only what the person may use", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance, "user-manager");
  await page.goto("/admin");
  await expect(page.getByRole("link", { name: "Users 1" })).toBeVisible();
  await expect(navigation(page).getByRole("link")).toHaveText([
    "Overview",
    "Organizations",
    "Users",
    "Groups",
    "Invitations",
    "Linked accounts",
    "Roles",
  ]);
  await expect(page.getByRole("main").getByText(/Permissions|Recent activity|Create a role/)).toHaveCount(0);
  await expect(page.getByRole("button", { name: "Switch organization" })).toHaveCount(0);

  await page.goto("/admin/audit");
  await expect(page.getByRole("heading", { name: "No access to this page" })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "console-no-access");
});

test("next steps tick themselves off", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const step = page.getByRole("listitem").filter({ hasText: "Create a role" });
  await page.goto("/admin");
  await expect(step.getByRole("link", { name: "Go to roles" })).toBeVisible();

  await post("add-role", { owner: org.name, name: "editors" });
  await page.reload();
  await expect(step.getByRole("img", { name: "Done" })).toBeVisible();
  await expect(page.getByRole("link", { name: "Roles 1" })).toBeVisible();
  await expect(page.getByRole("link", { name: /added the role .*editors/ })).toBeVisible();
});

test("the theme follows the system until one is chosen, and the portal stays black", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance, "admin");
  const body = page.locator("body");
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("/admin");
  await expect(body).toHaveCSS("background-color", BLACK);

  await page.getByRole("button", { name: "Account menu" }).click();
  await expectAccessible(page);
  await page.getByRole("menuitemradio", { name: "Light" }).click();
  await expect(body).toHaveCSS("background-color", WHITE);
  await page.reload();
  await expect(body).toHaveCSS("background-color", WHITE);

  await page.goto("/no-such-page");
  await expect(page.getByRole("heading", { name: "Page not found" })).toBeVisible();
  await expect(body).toHaveCSS("background-color", BLACK);
  await expectAccessible(page);
});

test("an owner switches organization, from the menu or by searching", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "owner");
  for (const letter of "abcdefghz") await post("add-organization", { name: `0-${letter}-${org.name}` });
  const switcher = page.getByRole("button", { name: "Switch organization" });
  await page.goto("/admin/audit");

  await switcher.click();
  const first = page.getByRole("menuitemradio").first();
  const name = await first.innerText();
  await first.click();
  await expect(page.getByText(`activity in ${name}`)).toBeVisible();

  await switcher.click();
  await page.getByRole("menuitem", { name: "Find another" }).click();
  const picker = page.getByRole("combobox", { name: "Organization" });
  await picker.fill("nothing like it");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await picker.press("Escape");
  await picker.fill(`z-${org.name}`);
  await expect(page.getByRole("option")).toHaveCount(1);
  await expectAccessible(page);
  await picker.press("Enter");
  await page.getByRole("button", { name: "Switch", exact: true }).click();
  await expect(page.getByText(`activity in 0-z-${org.name}`)).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("on a phone the navigation is a drawer, and nothing comes from another host", async ({ page, instance }) => {
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await signInToNewOrganization(page, instance, "auditor");
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto("/admin");
  await page.getByRole("button", { name: "Open menu" }).click();
  await expectAccessible(page);
  await navigation(page).getByRole("link", { name: "Audit log" }).click();
  await expect(page.getByRole("heading", { name: "Audit log" })).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect([...origins]).toEqual([instance.url]);
});

test("on a phone the focus is never left under the top bar", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance, "admin");
  await page.setViewportSize({ width: 390, height: 600 });
  await page.goto("/admin/permissions/new");
  await page.getByLabel("Description").focus();
  const above = page.getByLabel("Display name");
  await above.evaluate((field) => window.scrollBy(0, field.getBoundingClientRect().top));
  await page.keyboard.press("Shift+Tab");
  await expect(above).toBeFocused();
  const bar = await page.getByRole("banner").boundingBox();
  expect((await above.boundingBox()).y).toBeGreaterThanOrEqual(bar.height);
});

test("a portal page that finds nothing has one frame", async ({ page }) => {
  await page.goto("/?application=nowhere");
  await expect(page.getByRole("heading", { name: "Page not found" })).toBeVisible();
  await expect(page.getByRole("main")).toHaveCount(1);
});

test("signing out from the menu ends the session", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance, "auditor");
  await page.goto("/admin");
  await page.getByRole("button", { name: "Account menu" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page).not.toHaveURL(/admin/);
  await page.goto("/admin");
  await expect(page).toHaveURL(/\?next=/);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`the overview and audit log are accessible in ${colorScheme}`, async ({ page, instance }) => {
    const { org, post } = await signInToNewOrganization(page, instance, "owner");
    for (const displayName of ["Acme", "Acme Inc."])
      await post(`update-organization?id=admin/${org.name}`, { displayName });
    await page.emulateMedia({ colorScheme });

    async function check(heading: string | RegExp, name: string) {
      await expect(page.getByRole("heading", { name: heading, level: 1 })).toBeVisible();
      await expectAccessible(page);
      await screenshots(page, `${name}-${colorScheme}`);
    }
    await page.goto("/admin");
    await check("Overview", "overview");
    await page.getByRole("link", { name: "View all" }).click();
    await check("Audit log", "audit");
    await page.getByRole("link", { name: "changed the organization" }).first().click();
    await check(/^Event/, "audit-event");
    await page.goto("/admin/audit/none");
    await check("Not found", "console-not-found");
  });
}
