import { expect, look, screenshots, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

async function addAccess({ org, post }) {
  const owner = org.name;
  const ids = (...names) => names.map((name) => `${owner}/${name}`);
  await post("add-group", { owner, name: "helpdesk" });
  await post("add-role", { owner, name: "support", users: ids("ana"), groups: ids("helpdesk") });
  await post("add-role", { owner, name: "finance" });
  await post("add-role", { owner, name: "staff", roles: ids("support", "finance") });
  for (const permission of [
    { name: "read-handbook", roles: ids("staff"), resources: ["handbook"], actions: ["read"] },
    { name: "work-tickets", roles: ids("support", "finance"), resources: ["tickets"], actions: ["read", "write"] },
    { name: "no-payroll", roles: ids("support"), resources: ["payroll"], actions: ["read"], effect: "Deny" },
    { name: "keep-books", roles: ids("finance"), resources: ["payroll"], actions: ["read"] },
  ]) {
    await post("add-permission", { owner, effect: "Allow", isEnabled: true, ...permission });
  }
}

test("the graph narrows to the paths through a role, and opens it", async ({ page, instance }) => {
  const admin = await signInToNewOrganization(page, instance, "admin");
  await page.goto("/admin/workbench/graph");
  await expect(page.getByText("Nothing to draw yet")).toBeVisible();
  await addAccess(admin);
  await page.reload();
  const nodes = page.getByRole("group", { name: "Role graph" }).getByRole("link");
  await expect(nodes).toHaveCount(8);
  await look(page, "graph");

  await nodes.filter({ hasText: "finance" }).click();
  await expect(page.getByText("Paths through the role finance")).toBeVisible();
  await expect(nodes).toHaveCount(5);
  await look(page, "graph-focus");
  await page.getByRole("link", { name: "Open role" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("finance");
});

test("with hundreds of roles, the graph says what it leaves out and the matrix turns pages", async ({
  page,
  instance,
}) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  // The organization's policy is first loaded after this.
  await query(instance, "insert into roles (org_id, name) select $1, 'team-' || generate_series(100, 499)", [org.id]);
  const roles = [`${org.name}/team-499`];
  await post("add-permission", {
    owner: org.name,
    name: "ship",
    roles,
    resources: ["app"],
    actions: ["deploy"],
    effect: "Allow",
    isEnabled: true,
  });

  await page.goto("/admin/workbench/graph");
  await expect(page.getByText("Roles (20 of 400)")).toBeVisible();
  await screenshots(page, "graph-large");
  await page.getByRole("link", { name: "draw more" }).click();
  await expect(page.getByText("Roles (300 of 400)")).toBeVisible();
  await page.getByRole("searchbox").fill("ship");
  await expect(page.getByRole("group", { name: "Role graph" }).getByRole("link")).toHaveText([/team-499/, /ship/]);

  await page.goto("/admin/workbench/matrix?page=19");
  await page.getByRole("navigation", { name: "Roles" }).getByRole("link", { name: "Next" }).click();
  await expect(page.getByRole("button", { name: "team-499 on app: deploy allowed" })).toBeVisible();
});

test("a cell of the matrix is edited after a preview, and its neighbours stay", async ({ page, instance }) => {
  await addAccess(await signInToNewOrganization(page, instance, "admin"));
  await page.goto("/admin/workbench/matrix");
  const cell = (name) => page.getByRole("button", { name, exact: true });
  await expect(cell("support on payroll: read denied")).toBeVisible();
  await look(page, "matrix");

  await cell("support on tickets: read allowed, write allowed").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("checkbox", { name: "write" }).uncheck();
  await expect(dialog.getByRole("region", { name: "Preview" })).toContainText("/ana");
  await expect(dialog.getByText("Take support out of work-tickets.")).toBeVisible();
  await look(page, "matrix-cell");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(cell("support on tickets: read allowed")).toBeFocused();
  await expect(cell("finance on tickets: read allowed, write allowed")).toBeVisible();

  await page.getByLabel("Find or add a resource").fill("wiki");
  await cell("staff on wiki: nothing").click();
  await dialog.getByRole("textbox", { name: "Actions" }).fill("edit");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(cell("support on wiki: edit allowed")).toBeVisible();
});

test("the palette jumps to a page or a record from the keyboard", async ({ page, instance }) => {
  await addAccess(await signInToNewOrganization(page, instance, "policy-editor"));
  await page.goto("/admin/roles");
  const box = page.getByRole("dialog", { name: "Jump to" }).getByRole("combobox");
  const button = page.getByRole("button", { name: "Jump to" });
  await button.click();
  await box.fill("webhooks");
  await expect(page.getByText("Nothing matches “webhooks”.")).toBeVisible();
  await box.press("Escape");
  await expect(button).toBeFocused();

  await page.keyboard.press("ControlOrMeta+k");
  await box.fill("an");
  await expect(page.getByRole("option", { name: "Ana Ruiz" })).toBeVisible();
  await look(page, "palette");
  await box.fill("ro");
  await expect(page.getByRole("option", { name: "no-payroll" })).toBeVisible();
  await box.press("ArrowUp");
  await box.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toContainText("no-payroll");

  await page.keyboard.press("ControlOrMeta+k");
  await box.fill("matrix");
  await box.press("Enter");
  await expect(page).toHaveURL("/admin/workbench/matrix");
});
