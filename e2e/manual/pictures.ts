import path from "node:path";
import { playgroundHref } from "../../lib/explain/schemas";
import { expect, test } from "../support";

const folder = process.env.SCREENSHOT_DIR ?? path.join(import.meta.dirname, "../../docs");

test("the workbench, as the demo's admin sees it", async ({ page, startInstance }) => {
  const { url, waitForOutput } = await startInstance({ args: ["--demo"] });
  const [, password] = await waitForOutput(/with the password (\S+)/);
  await page.request.post(`${url}/api/login`, {
    data: { application: "helpdesk", email: "maya@northwind.example", password },
  });
  async function save(name: string) {
    await page.evaluate(() => document.fonts.ready);
    await page.screenshot({ path: path.join(folder, `${name}.png`), animations: "disabled" });
  }

  await page.goto(`${url}/admin/workbench/graph`);
  await page.getByRole("link", { name: "role support-lead" }).hover();
  await save("role-graph");

  await page.goto(`${url}/admin/workbench/matrix`);
  await expect(page.getByRole("table", { name: "Roles by resource" })).toBeVisible();
  await page.mouse.move(0, 0);
  await save("matrix");

  await page.goto(url + playgroundHref({ owner: "northwind" }, ["northwind/ana", "refunds", "approve"]));
  await expect(page.getByText("holiday-cover").first()).toBeVisible();
  await save("workbench");
});
