import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expect, expectAccessible, screenshots, test } from "./support";

const password = "plum-harbour-19-kite";

const call = async (page: Page, route: string, data: object) =>
  (await page.request.post(`/api/${route}`, { data })).json();
const post = async (page: Page, route: string, data: object) =>
  expect(await call(page, route, data)).toMatchObject({ status: "ok" });
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

test("an admin acts on several users, and learns who was refused", async ({ page, owner, mailbox }) => {
  await post(page, "login", owner);
  await post(page, "add-user", { owner: "built-in", name: "crew-ivo", email: "crew-ivo@example.com" });
  await post(page, "add-user", { owner: "built-in", name: "crew-una", displayName: "Una Berg" });
  await page.goto("/admin/users?q=crew-");
  await page.waitForLoadState("networkidle");
  await page.getByLabel("Select all on this page").check();
  await screenshots(page, "users-selected");
  await press(page, "Send reset link");
  await press(page, "Send a link to 2 users");
  await expect(page.getByText("Sent a link to 1 user.")).toBeVisible();
  await expect(page.getByRole("list", { name: "Refused" })).toHaveText(/Una Berg.*no email address/);
  expect((await mailbox.next("crew-ivo@example.com")).subject).toBe("Reset your password");
  await expectAccessible(page);
  await screenshots(page, "users-bulk-result");
  await press(page, "Done");

  await press(page, "Delete");
  await page.getByLabel("Type delete to confirm").fill("delete");
  await press(page, "Delete 2 users");
  await expect(page.getByText("Deleted 2 users.")).toBeVisible();
  await press(page, "Done");
  await expect(page.getByText("No matches")).toBeVisible();
});

test("a user's page unlocks her, and shows what she may do", async ({ page, newPage, owner }) => {
  await post(page, "login", owner);
  const login = { email: "runa@example.com", password };
  await post(page, "add-user", { owner: "built-in", name: "runa", id: "runa", ...login });
  await post(page, "add-role", { owner: "built-in", name: "archivist", users: ["built-in/runa"] });
  const grant = { roles: ["built-in/archivist"], resources: ["archive"], actions: ["read"] };
  await post(page, "add-permission", { owner: "built-in", name: "read-archive", ...grant });
  const runa = await newPage();
  for (let n = 0; n < 10; n++) await call(runa, "login", { ...login, password: "a wrong guess" });
  expect(await call(runa, "login", login)).toMatchObject({ code: "throttle.exceeded" });

  await page.goto("/admin/users/runa");
  await screenshots(page, "user-locked");
  await press(page, "Unlock");
  await press(page, "Unlock user");
  await expect(page.getByText("Not locked.")).toBeVisible();
  await post(runa, "login", login);

  await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: "Permissions" }).click();
  await expect(page.getByText("Allows the role archivist to read archive.")).toBeVisible();
  await screenshots(page, "user-permissions");
});

test("someone changes her email, downloads her data and deletes her account", async ({ page, newPage, mailbox }) => {
  const [email, moved] = ["vera@example.com", "vera@example.org"];
  await post(page, "signup", { name: "Vera", email, password });
  await page.goto("/account");
  await page.getByLabel("New email").fill(moved);
  await press(page, "Change email");
  await expect(page.getByText("Check the new address")).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "account-email");

  const phone = await newPage();
  await phone.goto((await mailbox.next(moved)).links[0]);
  await phone.getByLabel("Email").fill(email);
  await phone.getByLabel("Password", { exact: true }).fill(password);
  await press(phone, "Sign in");
  await press(phone, "Use this address");
  await expect(phone.getByText(moved, { exact: true })).toBeVisible();

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download your data" }).click();
  const { profile } = JSON.parse(await readFile(await (await download).path(), "utf8"));
  expect(profile).toMatchObject({ email: moved, emailVerified: true });

  await press(page, "Delete account");
  await page.getByLabel("Type vera to confirm").fill("vera");
  await press(page, "Delete my account");
  await expect(page.getByRole("heading", { name: "Your account is deleted" })).toBeVisible();
  expect((await phone.request.get("/api/get-account")).status()).toBe(401);
});
