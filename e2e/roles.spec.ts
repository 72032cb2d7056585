import { randomUUID } from "node:crypto";
import { button, expect, look, pick, tab, test } from "./support";

const owner = "built-in";

async function add(page, noun, data) {
  const headers = { origin: new URL(page.url()).origin };
  const reply = await page.request.post(`/api/add-${noun}`, { data: { owner, ...data }, headers });
  expect(await reply.json()).toMatchObject({ status: "ok" });
}

async function read(page, noun, name) {
  return (await (await page.request.get(`/api/get-${noun}?id=${owner}/${name}`)).json()).data;
}

const unique = (name) => `${name}-${randomUUID().slice(0, 4)}`;

test.beforeEach(async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/roles");
});

test("a role gains members, another role and a permission, and says what deleting it breaks", async ({ page }) => {
  const [editor, chief, ada, bob, edit] = ["editor", "chief", "ada", "bob", "edit-articles"].map(unique);
  for (const name of [ada, bob]) await add(page, "user", { name, email: `${name}@example.com` });
  await add(page, "role", { name: chief });

  await button(page, "New role").click();
  await page.getByLabel("Name", { exact: true }).fill(chief);
  await button(page, "Create role").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("A role with this name exists");
  await page.getByLabel("Name", { exact: true }).fill(editor);
  await page.getByLabel("Description").fill("Writes and publishes articles.");
  await button(page, "Create role").click();
  await expect(page.getByText("No members yet")).toBeVisible();

  await button(page, "Add members").click();
  for (const name of [ada, bob]) await pick(page, "Users", name);
  await look(page, "role-add-members");
  await button(page, "Add to role").click();
  // His chip in the dialog has a button of the same name.
  await button(page.getByRole("table"), `Remove ${bob}`).click();
  await button(page, "Remove member").click();
  await expect(page.getByRole("cell").getByRole("link")).toHaveText([ada]);
  await expect(tab(page, "Members")).toHaveText("Members1");
  await look(page, "role-members");

  await tab(page, "Settings").click();
  await pick(page, "Also held by these roles", chief);
  await page.getByLabel("Scopes").fill("london");
  await button(page, "Save").click();
  await expect(page.getByText(`Everyone who holds ${chief}`)).toBeVisible();
  await look(page, "role-settings");
  expect(await read(page, "role", editor)).toMatchObject({
    users: [`${owner}/${ada}`],
    roles: [`${owner}/${chief}`],
    domains: ["london"],
    isEnabled: true,
  });

  await tab(page, "Permissions").click();
  await page.getByRole("link", { name: "New permission" }).click();
  await page.getByLabel("Name", { exact: true }).fill(edit);
  await page.getByLabel("Actions").fill("edit");
  await page.getByLabel("Resources").fill("articles");
  await button(page, "Create permission").click();
  await expect(page.getByText(`Allows the role ${editor} to edit articles in london.`)).toBeVisible();

  await page.goto(`/admin/roles?q=${editor}`);
  await look(page, "roles");
  await page.getByRole("link", { name: editor }).click();
  await tab(page, "Permissions").click();
  await expect(page.getByRole("link", { name: edit })).toBeVisible();
  await look(page, "role-permissions");
  await tab(page, "Settings").click();
  await button(page, "Delete").click();
  await expect(page.getByRole("alertdialog").getByRole("listitem")).toContainText(["1 member", chief, edit]);
  await look(page, "role-delete");
  await page.getByLabel(`Type ${editor} to confirm`).fill(editor);
  await button(page, "Delete role").click();
  await expect(page).toHaveURL("/admin/roles");
  expect(await read(page, "permission", edit)).toMatchObject({ roles: [] });
});

test("a permission reads as a sentence, keeps a refused form, and refuses a stale one", async ({ page, context }) => {
  const [name, cleo] = ["no-payroll", "cleo"].map(unique);
  await add(page, "user", { name: cleo });
  await page.goto("/admin/permissions");
  await page.getByRole("link", { name: "New permission" }).click();
  await page.getByLabel("Name", { exact: true }).fill(name);
  await pick(page, "Users", cleo);
  await page.getByRole("radio", { name: /^Deny/ }).check();
  for (const action of ["read", "export"]) {
    await page.getByLabel("Actions").fill(action);
    await page.keyboard.press("Enter");
  }
  await page.getByLabel("Expires").fill("2090-01-31T17:00");
  await button(page, "Create permission").click();
  await expect(page.getByLabel("Resources")).toBeFocused();
  await expect(page.getByLabel("Resources")).toHaveAccessibleDescription("Add at least one resource.");
  await look(page, "permission-new");
  await page.getByLabel("Resources").fill("payroll");
  await button(page, "Create permission").click();
  await expect(page.getByText(`Forbids ${cleo} to read and export payroll.`)).toBeVisible();
  await expect(page.getByRole("figure")).toContainText(`["${owner}/${cleo}","payroll","read"]`);
  await expect(page.getByLabel("Expires")).toHaveValue("2090-01-31T17:00");
  await look(page, "permission");

  const stale = await context.newPage();
  await stale.goto(page.url());
  await page.getByRole("switch", { name: "Enabled" }).uncheck();
  await button(page, "Save").click();
  await expect(page.getByText("Disabled", { exact: true })).toBeVisible();
  await stale.getByLabel("Description").fill("Written on an old page");
  await button(stale, "Save").click();
  await expect(stale.getByRole("main").getByRole("alert")).toContainText("Someone changed this");
  expect(await read(page, "permission", name)).toMatchObject({ isEnabled: false, description: "", effect: "Deny" });

  await page.goto("/admin/permissions?effect=deny&q=payroll");
  await look(page, "permissions");
  await page.getByRole("link", { name }).click();
  await button(page, "Delete").click();
  await button(page, "Delete permission").click();
  await expect(page).toHaveURL("/admin/permissions");
  expect(await read(page, "permission", name)).toBeNull();
});

test("an auditor reads roles and permissions, and is offered no way to change them", async ({ page, newPage }) => {
  const [name, role, permission] = ["auditor", "viewer", "view"].map(unique);
  const account = { email: `${name}@example.com`, password: "harbour-lichen-92-kiln" };
  await add(page, "user", { name, ...account });
  await add(page, "role", { name: role, users: [name] });
  await add(page, "permission", { name: permission, roles: [role], resources: ["logs"], actions: ["read"] });
  await page.goto(`/admin/users/${(await read(page, "user", name)).id}/roles`);
  await page.getByRole("checkbox", { name: /^Auditor/ }).check();
  await button(page, "Save console roles").click();
  await expect(page.getByText("Console roles saved.")).toBeVisible();

  const auditor = await newPage();
  await auditor.request.post("/api/login", { data: account });
  const changers = auditor.getByRole("main").getByText(/^\s*(New role|New permission|Add members|Remove|Save|Delete)$/);
  async function expectReadOnly(landmark) {
    await expect(landmark).toBeVisible();
    await expect(changers).toHaveCount(0);
  }
  await auditor.goto(`/admin/roles?q=${role}`);
  await expectReadOnly(auditor.getByRole("link", { name: role }));
  await auditor.getByRole("link", { name: role }).click();
  await expectReadOnly(auditor.getByRole("table", { name: "Members" }));
  await tab(auditor, "Settings").click();
  await expectReadOnly(auditor.getByRole("textbox", { name: "Scopes", disabled: true }));
  await tab(auditor, "Permissions").click();
  await expectReadOnly(auditor.getByRole("link", { name: permission }));
  await auditor.getByRole("link", { name: permission }).click();
  await expectReadOnly(auditor.getByRole("textbox", { name: "Resources", disabled: true }));
  await look(auditor, "permission-read-only");
  await auditor.goto("/admin/permissions/new");
  await expect(auditor).toHaveURL("/admin/no-access");
});
