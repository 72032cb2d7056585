import { button, expect, look, pick, tab, test } from "./support";

test("a subgroup gains a member and a role, and the member holds the role", async ({ page, owner, instance }) => {
  await page.request.post("/api/login", { data: owner });
  for (const [noun, name] of [
    ["group", "field-sales"],
    ["user", "giulia"],
    ["role", "quoter"],
  ]) {
    await page.request.post(`/api/add-${noun}`, {
      data: { owner: "built-in", name },
      headers: { origin: instance.url },
    });
  }

  await page.goto("/admin/groups");
  await button(page, "New group").click();
  await page.getByLabel("Name", { exact: true }).fill("emea");
  await pick(page, "Parent group", "field-sales");
  await button(page, "Create group").click();
  await expect(page.getByText("No members yet")).toBeVisible();
  await button(page, "Add members").click();
  await pick(page, "Users", "giulia");
  await button(page, "Add to group").click();
  await expect(tab(page, "Members")).toHaveText("Members1");
  await look(page, "group-members");

  await page.goto("/admin/roles?q=quoter");
  await page.getByRole("link", { name: "quoter" }).click();
  await tab(page, "Settings").click();
  await pick(page, "Groups", "emea");
  await button(page, "Save").click();
  await expect(page.getByText("Held by groups")).toBeVisible();

  await page.goto("/admin/groups");
  const subgroup = page.getByRole("listitem").filter({ hasText: "field-sales" }).getByRole("link", { name: "emea" });
  await expect(subgroup).toContainText("1 member");
  await look(page, "group-tree");
  await subgroup.click();
  await tab(page, "Used by").click();
  await expect(page.getByRole("link", { name: "quoter" })).toBeVisible();
  await look(page, "group-uses");
  await tab(page, "Settings").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("emea");
  await look(page, "group-settings");

  await tab(page, "Members").click();
  await page.getByRole("link", { name: "giulia" }).click();
  await tab(page, "Roles").click();
  await expect(page.getByText("Through emea")).toBeVisible();
  await look(page, "user-groups");
  await button(page, "Remove from emea").click();
  await button(page, "Remove member").click();
  await expect(page.getByText("No roles yet")).toBeVisible();
});
