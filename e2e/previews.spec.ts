import { modelTemplates } from "../lib/models/templates";
import { button, expect, look, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

const preview = (page) => page.getByRole("region", { name: "Preview" });
const listed = (page, name) => preview(page).getByRole("list", { name }).getByRole("listitem");

/** Ana, who is signed in, and Ben hold the role editor, which may read articles. */
async function newsroom(page, instance) {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const owner = org.name;
  const add = (noun, name, fields = {}) => post(`add-${noun}`, { owner, name, ...fields });
  await add("user", "ben", { email: "ben@example.com" });
  await add("role", "editor", { users: [`${owner}/ana`, `${owner}/ben`] });
  await add("permission", "articles", { roles: [`${owner}/editor`], resources: ["articles"], actions: ["read"] });
  async function open(table, name, tab = "") {
    const [{ id }] = await query(instance, `select id from ${table} where org_id = $1 and name = $2`, [org.id, name]);
    await page.goto(`/admin/${table.replace("_", "-")}/${id}${tab}`);
    return id;
  }
  return { org, owner, post, add, open };
}

test("a preview follows the form, warns of one's own loss, and saves nothing", async ({ page, instance }) => {
  const { owner, open } = await newsroom(page, instance);
  await open("permissions", "articles");
  await expect(preview(page)).toContainText("Make a change");
  await page.getByRole("combobox", { name: "Users" }).click();
  await expect(page.getByRole("option", { name: "ben" })).toBeVisible();

  await button(page, "Remove read").click();
  await page.getByLabel("Actions").fill("write");
  await expect(listed(page, "Access gained")).toHaveCount(2);
  await expect(listed(page, "Access gained").filter({ hasText: "/ben" })).toHaveText(`${owner}/ben can write articles`);
  await expect(preview(page)).toContainText("2 users lose access");
  await expect(preview(page)).toContainText("You would lose access yourself");
  await look(page, "preview-permission");

  await page.reload();
  await button(page, "Delete").click();
  await expect(listed(page.getByRole("alertdialog"), "Access lost")).toContainText([/read articles/, /read articles/]);
  await look(page, "preview-delete");
});

test("a group's members are previewed before they join", async ({ page, instance }) => {
  const { owner, add, open } = await newsroom(page, instance);
  await add("group", "night-desk");
  await add("permission", "publish", { groups: [`${owner}/night-desk`], resources: ["news"], actions: ["publish"] });
  await open("groups", "night-desk");
  await button(page, "Add members").click();
  await page.getByRole("combobox", { name: "Users" }).fill("ben");
  await page.getByRole("option", { name: "ben" }).click();
  await expect(listed(page, "Access gained")).toHaveText([`${owner}/ben can publish news`]);
  await look(page, "preview-members");
});

test("rules and models are previewed, and a rule's switch can override a test", async ({ page, instance }) => {
  const { org, owner, post, add, open } = await newsroom(page, instance);
  await add("model", "roles", { modelText: modelTemplates.find(({ id }) => id === "rbac").text });
  await add("adapter", "shop");
  await add("enforcer", "shop", { model: `${owner}/roles`, adapter: `${owner}/shop` });
  await post(`add-policy?id=${owner}/shop`, { Ptype: "p", V0: "clerk", V1: "till", V2: "open" });
  await post(`add-policy?id=${owner}/shop`, { Ptype: "g", V0: "cy", V1: "clerk" });
  await query(
    instance,
    "insert into policy_tests (org_id, name, selector, request, expected) values ($1, 'Cy opens up', $2, $3, true)",
    [org.id, JSON.stringify({ kind: "rule-set", name: "shop" }), JSON.stringify(["cy", "till", "open"])],
  );

  await open("models", "roles");
  await page.locator(".cm-editor").getByRole("textbox").press("ControlOrMeta+End");
  await page.keyboard.insertText(' && r.act != "open"');
  await expect(listed(page, "Access lost").filter({ hasText: "cy" })).toContainText("can no longer open till");

  await open("rule_sets", "shop");
  await page.getByRole("switch").click();
  await expect(listed(page, "Broken tests")).toContainText(["Cy opens up"]);
  await look(page, "preview-rule");
  await page.getByLabel("Break these tests").check();
  await button(page, "Switch off").click();
  await expect(page.getByRole("switch")).not.toBeChecked();
  await expect(page.getByRole("switch")).toBeFocused();
});

test("a change that reaches thousands is previewed by a job", async ({ page, instance }) => {
  const { org, open } = await newsroom(page, instance);
  const roleId = await open("roles", "editor", "/settings");
  await query(
    instance,
    `with made as (insert into users (org_id, name) select $1, 'user-' || n from generate_series(1, 2100) n returning id)
     insert into role_members (role_id, user_id) select $2, id from made`,
    [org.id, roleId],
  );
  await page.getByRole("combobox", { name: "Groups" }).click();
  await expect(page.getByText("Nothing left to choose.")).toBeVisible();
  await page.keyboard.press("Escape");
  await page.getByRole("switch", { name: "Enabled" }).uncheck();
  await expect(preview(page)).toContainText("2,102 users lose access");
  await expect(preview(page)).toContainText("And 1,902 more.");
  expect(await query(instance, "select state from job_runs where org_id = $1", [org.id])).toEqual([{ state: "done" }]);
  await look(page, "preview-large");
});
