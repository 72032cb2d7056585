import type { Page } from "@playwright/test";
import { expect, expectAccessible, screenshots, test } from "./support";

const password = "plum-harbour-19-kite";

async function post(page: Page, route: string, data: object) {
  const reply = await (await page.request.post(`/api/${route}`, { data })).json();
  expect(reply).toMatchObject({ status: "ok" });
}

async function readUser(page: Page, name: string) {
  return (await (await page.request.get(`/api/get-user?id=built-in/${name}`)).json()).data;
}

/** Adds a user through the API, and returns their sign-in and the address of their page. */
async function addUser(page: Page, name: string, fields = {}) {
  const login = { email: `${name}@example.com`, password };
  await post(page, "add-user", { owner: "built-in", name, ...login, ...fields });
  return { login, url: `/admin/users/${encodeURIComponent((await readUser(page, name)).id)}` };
}

async function toggleConsoleRole(page: Page, url: string, role: string) {
  await page.goto(`${url}/roles`);
  await page.getByRole("checkbox", { name: new RegExp(`^${role}`) }).click();
  await page.getByRole("button", { name: "Save console roles" }).click();
}

async function giveConsoleRole(page: Page, url: string, role: string) {
  await toggleConsoleRole(page, url, role);
  await expect(page.getByText("Console roles saved.")).toBeVisible();
}

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const isSignedIn = async (page: Page) => (await page.request.get("/api/get-account")).ok();

test.beforeEach(({ page, owner }) => post(page, "login", owner));

test("an admin adds a user and edits her", async ({ page }) => {
  await page.goto("/admin/users");
  await button(page, "New user").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Name", { exact: true }).fill("测试 Zoë");
  await dialog.getByLabel("Email").fill("Zoe.Wu@Example.com");
  await dialog.getByLabel("Password", { exact: true }).fill("password123");
  await button(page, "Create user").click();
  await expect(dialog).toContainText("Choose a less common one");
  await expectAccessible(page);
  await screenshots(page, "user-new");
  await dialog.getByLabel("Password", { exact: true }).fill(password);
  await button(page, "Create user").click();

  await expect(page.getByRole("heading", { name: "测试 Zoë", level: 1 })).toBeVisible();
  await expect(page.getByLabel("Username")).toHaveValue("zoe.wu");
  const verified = page.getByLabel("Address is verified");
  await verified.check();
  await button(page, "Save profile").click();
  await expect(page.getByText("Profile saved.")).toBeVisible();
  expect(await readUser(page, "zoe.wu")).toMatchObject({ displayName: "测试 Zoë", emailVerified: true });
  await page.getByLabel("Email", { exact: true }).fill("zoe@example.org");
  await button(page, "Save profile").click();
  await expect(verified).not.toBeChecked();
  await expectAccessible(page);
  await screenshots(page, "user-profile");
});

test("a role is given and taken on the user's page, with those that come through it", async ({ page }) => {
  await post(page, "add-role", { owner: "built-in", name: "copy-desk", description: "Edits articles" });
  await post(page, "add-role", { owner: "built-in", name: "newsroom", roles: ["built-in/copy-desk"] });
  await page.goto((await addUser(page, "lena")).url);
  const dialog = page.getByRole("dialog");
  await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: "Roles" }).click();
  await button(page, "Add role").click();
  await dialog.getByRole("combobox").fill("copy");
  await dialog.getByRole("option", { name: "copy-desk" }).click();
  await dialog.getByRole("button", { name: "Add role" }).click();
  await expect(page.getByText("Through copy-desk")).toBeVisible();
  await expect(dialog).toBeHidden();
  await expectAccessible(page);
  await screenshots(page, "user-roles");
  await button(page, "Remove copy-desk").click();
  await button(page, "Remove role").click();
  await expect(page.getByText("No roles yet")).toBeVisible();
});

test("the list keeps its search and filters in the address", async ({ page }) => {
  await addUser(page, "ida.lund", { displayName: "Ida Lund", isAdmin: true, id: "auth0|4711" });
  await addUser(page, "olaf.lund", { displayName: "Olaf Lund", isForbidden: true });
  await page.goto("/admin/users");
  await expect(page.getByRole("row", { name: "Ida Lund" })).toContainText("Admin");
  await expectAccessible(page);
  await screenshots(page, "users");

  const names = page.getByRole("table").locator("tbody").getByRole("link");
  await page.getByRole("searchbox", { name: "Search users" }).fill("lund");
  await expect(names).toHaveText([/Olaf/, /Ida/]);
  await page.getByLabel("Status").selectOption("Active");
  await expect(names).toHaveText([/Ida/]);
  await page.reload();
  await expect(names).toHaveText([/Ida/]);
  await names.click();
  await expect(page.getByText("auth0|4711")).toBeVisible();
  await expect(page.getByRole("link", { name: "Profile" })).toHaveAttribute("aria-current", "page");
});

test("a new password and disabling each sign a user out, and deleting asks for her name", async ({ page, newPage }) => {
  const { login, url } = await addUser(page, "mira");
  const mira = await newPage();
  await post(mira, "login", login);
  await page.goto(url);

  const longest = password.repeat(13).slice(0, 256);
  await button(page, "Set password").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("New password").fill(`${longest}x`);
  await dialog.getByRole("button", { name: "Set password" }).click();
  await expect(dialog).toContainText("Use at most 256 characters.");
  expect(await isSignedIn(mira)).toBe(true);
  await dialog.getByLabel("New password").fill(longest);
  await dialog.getByRole("button", { name: "Set password" }).click();
  await button(page, "Done").click();
  expect(await isSignedIn(mira)).toBe(false);
  await post(mira, "login", { ...login, password: longest });

  await button(page, "Disable").click();
  await button(page, "Disable user").click();
  await expect(page.getByRole("alertdialog")).toBeHidden();
  expect(await isSignedIn(mira)).toBe(false);
  await button(page, "Enable").click();
  await button(page, "Enable user").click();
  await expect(page.getByRole("alertdialog")).toBeHidden();
  await post(mira, "login", { ...login, password: longest });

  await button(page, "Delete").click();
  await expect(button(page, "Delete user")).toBeDisabled();
  await page.getByLabel("Type mira to confirm").fill("mira");
  await expectAccessible(page);
  await button(page, "Delete user").click();
  await expect(page).toHaveURL("/admin/users");
  expect(await readUser(page, "mira")).toBeNull();
});

test("the only owner keeps the role, which is out of an admin's reach", async ({ startInstance, newPage, owner }) => {
  // Other tests may have added owners to the shared instance.
  const { url: baseURL } = await startInstance();
  const [page, noor] = [await newPage({ baseURL }), await newPage({ baseURL })];
  await post(page, "login", owner);
  const ownUrl = `/admin/users/${(await readUser(page, "admin")).id}`;
  await toggleConsoleRole(page, ownUrl, "Owner");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("last owner");
  await page.reload();
  await expect(page.getByRole("checkbox", { name: /^Owner/ })).toBeChecked();

  const { login, url } = await addUser(page, "noor", { isAdmin: true });
  await post(noor, "login", login);
  await noor.goto(`${url}/roles`);
  await expect(noor.getByRole("checkbox", { name: /^Owner/ })).toBeDisabled();
  await expect(noor.getByRole("checkbox", { name: /^Auditor/ })).toBeEnabled();
  await noor.goto(ownUrl);
  await expect(noor.getByText("holds a console role that you do not")).toBeVisible();
  await expect(noor.getByLabel("Username")).toBeDisabled();
  await expectAccessible(noor);
  await screenshots(noor, "user-outranks");
});

test("an auditor can read, but an admin's action replayed with their cookie is refused", async ({ page, newPage }) => {
  const [target, reader] = [await addUser(page, "tomas"), await addUser(page, "audrey")];
  await giveConsoleRole(page, reader.url, "Auditor");
  const auditor = await newPage();
  await post(auditor, "login", reader.login);

  await auditor.goto("/admin/users");
  await expect(auditor.getByRole("link", { name: "tomas" })).toBeVisible();
  await expect(button(auditor, "New user")).toHaveCount(0);
  await auditor.goto(target.url);
  await expect(auditor.getByLabel("Username")).toHaveValue("tomas");
  await expect(auditor.getByRole("main").getByRole("button")).toHaveCount(0);

  // The request is caught on its way out, so the record is still the one that it was made for.
  await page.goto(target.url);
  await page.route(`**${target.url}`, (route) =>
    route.request().method() === "POST" ? route.abort() : route.continue(),
  );
  await button(page, "Disable").click();
  const sent = page.waitForRequest((request) => "next-action" in request.headers());
  await button(page, "Disable user").click();
  const request = await sent;
  const { cookie, ...headers } = request.headers();
  const replay = (as: Page) => as.request.post(request.url(), { headers, data: request.postDataBuffer() });

  const before = await readUser(page, "tomas");
  expect(await (await replay(auditor)).text()).toContain("access.denied");
  expect(await readUser(page, "tomas")).toEqual(before);

  // The same bytes work for the admin, so it was the cookie that decided.
  await replay(page);
  expect(await readUser(page, "tomas")).toMatchObject({ isForbidden: true });
});

test("unsaved input does not overwrite a change that arrives under it", async ({ page }) => {
  const { url } = await addUser(page, "noor");
  await page.goto(url);
  // A dialog opens only once the page's scripts run, and they must see the typing.
  await button(page, "Disable").click();
  await button(page, "Cancel").click();
  await page.getByLabel("Name", { exact: true }).fill("Noor Haddad");

  const other = await page.context().newPage();
  await other.goto(url);
  await other.getByLabel("Phone").fill("555 0100");
  await button(other, "Save profile").click();
  await expect(other.getByText("Profile saved.")).toBeVisible();

  // Any action brings the newer version to the first page.
  await button(page, "Disable").click();
  await button(page, "Disable user").click();
  await expect(button(page, "Enable")).toBeVisible();
  await button(page, "Save profile").click();
  await expect(page.getByText("Someone changed this")).toBeVisible();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Noor Haddad");
  expect(await readUser(page, "noor")).toMatchObject({ phone: "555 0100" });
});
