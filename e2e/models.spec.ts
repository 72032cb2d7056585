import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { button, expect, look, test } from "./support";

const editor = (page) => page.locator(".cm-editor").getByRole("textbox", { name: "Model text" });
const status = (page, text) => page.getByRole("status").filter({ hasText: text });

/** Types over the last line. */
async function setMatcher(page, matcher) {
  await editor(page).press("ControlOrMeta+End");
  for (const key of ["Shift+Home", "Shift+Home"]) await page.keyboard.press(key);
  await page.keyboard.insertText(`m = ${matcher}`);
}

test("a model is made, checked as it is typed, chosen by a permission and deleted", async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/models");
  await page.getByRole("link", { name: "New model" }).click();
  await expect(page.getByRole("list", { name: "Ready-made models" })).toBeVisible();
  await look(page, "model-templates");
  await page.getByRole("link", { name: "URL paths" }).click();
  await expect(status(page, "Indexed")).toContainText("the fixed start of obj");

  await setMatcher(page, "r.sub == p.who");
  await expect(status(page, "Line 18")).toContainText("who");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("m = r.sub == p.who");
  await look(page, "model-error");
  await setMatcher(page, "r.sub == p.sub || keyMatch(r.obj, p.obj)");
  await expect(status(page, "Scanned")).toContainText("tries every rule");
  await button(page, "Create model").click();
  await expect(page.getByRole("heading", { name: "restful" })).toBeVisible();
  const modelPage = page.url();

  await page.goto("/admin/permissions/new");
  await page.getByRole("combobox", { name: "Model" }).fill("rest");
  await page.getByRole("option", { name: "restful" }).click();
  for (const [label, value] of Object.entries({ Name: "any-path", Actions: "GET", Resources: "*" })) {
    await page.getByLabel(label, { exact: true }).fill(value);
  }
  await button(page, "Create permission").click();
  await expect(page.getByRole("heading", { name: "any-path" })).toBeVisible();
  await expect(page.getByText("Decided by the model restful")).toContainText(/Scanned.*tries every rule/);
  await look(page, "permission-model");

  await page.goto(modelPage);
  await setMatcher(page, "regexMatch(r.obj, p.obj)");
  await button(page, "Save").click();
  await expect(editor(page)).toHaveAccessibleDescription(/would break the permission any-path/);
  await expect(editor(page)).toBeFocused();
  await expect(status(page, "Indexed")).toBeHidden();
  await look(page, "model-refused");
  await setMatcher(page, "r.obj == p.obj");
  await button(page, "Save").click();
  await expect(status(page, "Saved.")).toBeVisible();
  await expect(editor(page)).toContainText("m = r.obj == p.obj");

  await page.getByRole("link", { name: "any-path" }).click();
  await page.getByRole("button", { name: /restful/ }).click();
  await page.getByLabel("Name", { exact: true }).click();
  await button(page, "Save").click();
  await expect(status(page, "Saved.")).toBeVisible();
  await page.goto(modelPage);
  await button(page, "Delete").click();
  await button(page, "Delete model").click();
  await expect(page).toHaveURL("/admin/models");
  await expect(page.getByRole("link", { name: "restful" })).toBeHidden();
});

test("a static model is read-only, and shows why its file was refused", async ({
  page,
  owner,
  startInstance,
}, info) => {
  const folder = info.outputPath("policies");
  const save = (matcher) =>
    writeFile(
      path.join(folder, "wiki.conf"),
      `[request_definition]\nr = sub\n[policy_definition]\np = sub\n[policy_effect]
e = some(where (p.eft == allow))\n[matchers]\nm = ${matcher}`,
    );
  await mkdir(folder, { recursive: true });
  await save("r.sub == p.sub");
  const { url } = await startInstance({ env: { GATEHOUSE_POLICY_DIR: folder } });
  await page.request.post(`${url}/api/login`, { data: owner });
  await save("r.sub == p.who");
  await expect(async () => {
    await page.goto(`${url}/admin/models`);
    await expect(page.getByRole("row", { name: "wiki Static" })).toContainText("who", { timeout: 1000 });
  }).toPass();
  await look(page, "models");

  await page.getByRole("link", { name: "wiki" }).click();
  await expect(status(page, "last good version")).toContainText("who");
  await expect(editor(page)).toContainText("m = r.sub == p.sub");
  await expect(editor(page)).toHaveAttribute("aria-readonly", "true");
  await expect(page.getByRole("button", { name: /Save|Delete/ })).toBeHidden();
  await look(page, "model-static");
});
