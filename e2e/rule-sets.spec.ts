import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { makeTempFolder } from "../test/temp-folder";
import { button, expect, look, tab, test } from "./support";

const ACL = `[request_definition]
r = sub, obj
[policy_definition]
p = sub, obj
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.sub == p.sub || r.obj == p.obj
`;

const rows = (page) => page.getByRole("table", { name: "Rules" }).locator("tbody tr");

test("a policy editor creates a set, imports, edits, exports and deletes it", async ({ page, startInstance }) => {
  const { url, output, waitForOutput } = await startInstance({ args: ["--demo"] });
  await waitForOutput(/curl -u \S+ /);
  const [, password] = /with the password (\w+)/.exec(output());
  await page.request.post(`${url}/api/login`, {
    data: { application: "helpdesk", email: "tomas@northwind.example", password },
  });
  const headers = { authorization: `Basic ${btoa(/curl -u (\S+)/.exec(output())[1])}` };
  const may = async (...data) =>
    (await (await page.request.post(`${url}/api/enforce?enforcerId=northwind/shop`, { data, headers })).json()).data[0];
  const dialog = page.getByRole("dialog");

  await page.goto(`${url}/admin/rule-sets`);
  await page.getByRole("link", { name: "orders-api" }).click();
  await expect(page.getByText("Indexed", { exact: true })).toBeVisible();
  await look(page, "rule-set");
  await page.getByLabel("Filter by path").fill("invoices");
  await button(page, "Filter").click();
  await expect(rows(page)).toHaveCount(2);

  await page.goto(`${url}/admin/rule-sets`);
  await look(page, "rule-sets");
  await button(page, "New rule set").click();
  await page.getByLabel("Name", { exact: true }).fill("shop");
  await page.getByRole("combobox", { name: "Model" }).fill("rest-api");
  await page.getByRole("option", { name: "rest-api" }).click();
  await button(page, "Create rule set").click();
  await expect(page.getByText("No p rules yet")).toBeVisible();

  async function preview(text) {
    await dialog
      .getByLabel("File", { exact: true })
      .setInputFiles({ name: "policy.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await button(page, "Preview").click();
  }
  await button(page, "Import").click();
  await preview("p, clerk, /cart, GET, allow\np, clerk\n");
  await expect(dialog.getByRole("alert")).toContainText("Line 2");
  await preview("p, clerk, /cart, GET, allow\ng, o'neill, clerk\n");
  await expect(dialog).toContainText("would add 2 rules");
  expect(await may("o'neill", "/cart", "GET")).toBe(false);
  await look(page, "rule-import");
  await button(page, "Import rules").click();
  await button(page, "Done").click();
  expect(await may("o'neill", "/cart", "GET")).toBe(true);

  await page.getByRole("switch").click();
  await button(page, "Switch off").click();
  await expect.poll(() => may("o'neill", "/cart", "GET")).toBe(false);

  await button(page, "Add rule").click();
  const rule = { sub: "o'neill", path: "/till", method: "PUT", eft: "maybe" };
  for (const [column, value] of Object.entries(rule)) await dialog.getByLabel(column, { exact: true }).fill(value);
  await button(dialog, "Add rule").click();
  await expect(dialog.getByRole("alert")).toContainText("eft");
  await look(page, "rule-add");
  await dialog.getByLabel("eft").fill("allow");
  await button(dialog, "Add rule").click();
  await button(page, "Change p, o'neill, /till, PUT, allow").click();
  await dialog.getByLabel("method").fill("POST");
  await button(page, "Replace rule").click();
  await expect(rows(page).last()).toContainText(/POST.*tomas/);
  await button(page, "Remove p, clerk, /cart, GET, allow").click();
  await button(page, "Remove rule").click();
  await expect(rows(page)).toHaveCount(1);

  const download = page.waitForEvent("download");
  await button(page, "Export").click();
  await dialog.getByRole("link", { name: "Download" }).click();
  expect(await readFile(await (await download).path(), "utf8")).toMatch(/o'neill, ?\/till, ?POST/);
  await look(page, "rule-export");
  await button(page, "Done").click();

  await tab(page, "Usage").click();
  await expect(page.getByRole("figure", { name: "curl" })).toContainText(`-d '["o'\\''neill","/till","POST"]'`);
  await look(page, "rule-set-usage");

  await tab(page, "Settings").click();
  await page.getByLabel("Display name").fill("The shop");
  await button(page, "Save").click();
  await expect(page.getByRole("heading", { name: "The shop" })).toBeVisible();
  await look(page, "rule-set-settings");
  await button(page, "Delete").click();
  await page.getByLabel("Type shop to confirm").fill("shop");
  await button(page, "Delete rule set").click();
  await expect(page).toHaveURL(/rule-sets$/);
  await expect(page.getByRole("row", { name: "orders-api" })).toBeVisible();
  await expect(page.getByRole("row", { name: "shop" })).toHaveCount(0);
});

test("a static set is read-only, and says when its file is broken", async ({ page, owner, startInstance }) => {
  const folder = await makeTempFolder();
  try {
    await writeFile(path.join(folder.path, "wiki.conf"), ACL);
    await writeFile(path.join(folder.path, "wiki.csv"), "p, ana, home\n");
    const { url } = await startInstance({ env: { GATEHOUSE_POLICY_DIR: folder.path } });
    await writeFile(path.join(folder.path, "wiki.csv"), "p, ana\n");
    await page.request.post(`${url}/api/login`, { data: owner });
    await page.goto(`${url}/admin/rule-sets`);
    await page.getByRole("link", { name: "wiki" }).click();
    await expect(page.getByText("Scanned", { exact: true })).toBeVisible();
    await expect.poll(() => page.reload().then(() => page.content())).toContain("A file is broken");
    await expect(page.getByRole("main").getByRole("alert")).toContainText("wiki.csv");
    await expect(rows(page)).toContainText(["home"]);
    await expect(page.getByRole("main").getByRole("button", { name: /^(Add rule|Import|Change|Remove)/ })).toHaveCount(
      0,
    );
    await look(page, "rule-set-static");
  } finally {
    await folder.remove();
  }
});
