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

test("an application is set up for sign-in, and its token previewed", async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.request.post("/api/add-application", { data: { name: "wiki", clientId: "wiki-id" } });
  await page.request.post("/api/add-role", { data: { owner: "built-in", name: "wiki-editor" } });
  await page.request.post("/api/add-user", { data: { owner: "built-in", name: "wanda" } });
  await page.goto("/admin/applications?q=wiki");
  await page.getByRole("link", { name: "wiki" }).click();
  const open = (name) => page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name }).click();
  const look = async (name) => {
    await expectAccessible(page);
    await screenshots(page, `application-${name}`);
  };
  const save = async () => {
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await expect(page.getByText("Saved.")).toBeVisible();
  };

  await page.getByRole("button", { name: "New secret" }).click();
  await page.getByLabel("The current secret stops working").selectOption("In a day");
  await page.getByRole("button", { name: "Make a new secret" }).click();
  await page.getByRole("button", { name: "Done" }).click();
  await expect(page.getByText("The previous secret still works")).toBeVisible();
  await look("overlap");
  await page.getByRole("button", { name: "End the overlap" }).click();
  await page.getByRole("button", { name: "Stop previous secret" }).click();
  await expect(page.getByText("The previous secret still works")).toBeHidden();

  await open("Sign-in");
  await page.getByLabel("Redirect URIs").fill("https://*.example.com/cb");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("wildcard");
  await page.getByLabel("Redirect URIs").fill("https://wiki.example.com/cb");
  await save();
  await look("sign-in");

  await open("Access");
  await page.getByLabel("Required roles").fill("wiki-ed");
  await page.getByRole("option", { name: "wiki-editor" }).click();
  await save();
  await look("access");

  await open("Tokens");
  await page.getByRole("spinbutton", { name: "Access token lifetime" }).fill("15");
  await page.getByLabel("Unit of access token lifetime").selectOption("minutes");
  await save();
  await page.getByRole("button", { name: "New claim" }).click();
  await page.getByLabel("Claim name").fill("sub");
  await page.getByLabel("Value", { exact: true }).fill("name");
  await page.getByRole("button", { name: "Save claim" }).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("Choose another name");
  await page.getByLabel("Claim name").fill("login");
  await page.getByRole("button", { name: "Save claim" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await look("tokens");
  const { data } = await (await page.request.get("/api/get-application?id=admin/wiki")).json();
  expect(data).toMatchObject({ expireInHours: 0.25, requiredRoles: ["built-in/wiki-editor"] });

  await open("Preview");
  await page.getByRole("combobox", { name: "User" }).fill("wanda");
  await page.getByRole("option", { name: "wanda" }).click();
  await page.getByRole("button", { name: "Show claims" }).click();
  await expect(page.getByRole("figure", { name: "Access token" })).toContainText('"login": "wanda"');
  await expect(page.getByText("would get no token today")).toBeVisible();
  await look("preview");

  await open("Connect");
  await expect(page.getByRole("figure", { name: "openid-client" })).toContainText("https://wiki.example.com/cb");
  await expect(page.getByRole("figure", { name: "casdoor-nodejs-sdk" })).toContainText("BEGIN CERTIFICATE");
  await look("connect");
});
