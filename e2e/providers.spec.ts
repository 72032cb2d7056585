import { expect, expectAccessible, screenshots, test } from "./support";

test("a provider is created, mapped, offered and deleted", async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/providers");
  await page.getByRole("link", { name: "New provider" }).click();
  await expect(page.getByRole("link", { name: /^GitHub/ })).toBeVisible();
  await screenshots(page, "provider-types");
  await page.getByRole("link", { name: /^OpenID Connect/ }).click();
  const origin = new URL(page.url()).origin;
  await expect(page.getByRole("textbox", { name: "Callback address" })).toHaveValue(`${origin}/callback`);
  await page.getByLabel("Name", { exact: true }).fill("staff-directory");
  await page.getByLabel("Issuer").fill("https://id.example.test");
  await page.getByLabel("Client ID").fill("gatehouse");
  await page.getByLabel("Client secret").fill("the upstream secret");
  await page.getByRole("button", { name: "Create provider" }).click();
  await expect(page.getByText("No application offers it yet")).toBeVisible();
  const address = page.url();

  await page.getByRole("textbox", { name: "Groups" }).fill("realm.roles");
  await page.getByRole("button", { name: "Save" }).last().click();
  await expect(page.getByText("Saved.")).toBeVisible();
  await page.reload();
  await expect(page.getByText("realm.roles", { exact: true })).toBeVisible();
  expect(await page.content()).not.toContain("the upstream secret");
  await expectAccessible(page);
  await screenshots(page, "provider");
  await page.getByLabel("Issuer").fill("https://elsewhere.example.test");
  await page.getByRole("button", { name: "Save" }).first().click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Enter the client secret again");

  await page.goto("/admin/applications?q=app-built-in");
  await page.getByRole("table").getByRole("link").last().click();
  await page.getByRole("main").getByRole("link", { name: "Providers" }).click();
  const row = page.getByRole("listitem").filter({ hasText: "staff-directory" });
  await row.getByRole("button", { name: "Add" }).click();
  await page.getByRole("dialog").getByLabel("May sign up").uncheck();
  await page.getByRole("dialog").getByRole("textbox", { name: "Required groups" }).fill("staff");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(row).toContainText("People may sign in and unlink. Requires staff.");
  await screenshots(page, "application-providers");

  await page.goto(address);
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("alertdialog").getByRole("textbox").fill("staff-directory");
  await page.getByRole("button", { name: "Delete provider" }).click();
  await expect(page).toHaveURL(`${origin}/admin/providers`);
  await expect(page.getByRole("link", { name: "staff-directory" })).toHaveCount(0);
});
