import { expect, expectAccessible, screenshots, test } from "./support";

test("an application's secret is shown once, and ends when replaced or deleted", async ({ page, request, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/applications");
  await page.getByRole("button", { name: "New application" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Name", { exact: true }).fill("bad/name");
  await dialog.getByRole("button", { name: "Create application" }).click();
  await expect(dialog.getByRole("alert")).toContainText("A name cannot contain");
  await dialog.getByLabel("Name", { exact: true }).fill("billing");
  await dialog.getByRole("button", { name: "Create application" }).click();

  const clientId = await dialog.getByLabel("Client ID", { exact: true }).inputValue();
  const first = await dialog.getByLabel("Client secret", { exact: true }).inputValue();
  await expectAccessible(page);
  await screenshots(page, "application-created");
  const status = async (secret) => {
    const headers = { authorization: `Basic ${btoa(`${clientId}:${secret}`)}` };
    return (await request.get("/api/get-applications", { headers })).status();
  };
  expect(await status(first)).toBe(200);

  await dialog.getByRole("button", { name: "Done" }).click();
  await expectAccessible(page);
  await screenshots(page, "applications");
  await page.getByRole("link", { name: "billing" }).click();
  await page.getByLabel("Display name").fill("Billing");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("heading", { name: "Billing", level: 1 })).toBeVisible();
  expect(await page.content()).not.toContain(first);
  await expectAccessible(page);
  await screenshots(page, "application");

  await page.getByRole("button", { name: "New secret" }).click();
  await page.getByRole("button", { name: "Make a new secret" }).click();
  const second = await page.getByLabel("Client secret", { exact: true }).inputValue();
  expect([await status(first), await status(second)]).toEqual([401, 200]);
  await page.getByRole("button", { name: "Done" }).click();

  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.getByLabel("Type billing to confirm").fill("billing");
  await page.getByRole("button", { name: "Delete application" }).click();
  await expect(page).toHaveURL("/admin/applications");
  expect(await status(second)).toBe(401);
});
