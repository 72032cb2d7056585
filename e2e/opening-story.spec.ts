import { button, expect, noAdmin, pick, test } from "./support";
import { createAccount } from "./support/portal";

const open = (page, name) => page.getByRole("link", { name, exact: true }).first().click();

test("from a first start to an application's first yes", async ({ page, newPage, startInstance, request, owner }) => {
  const instance = await startInstance({ env: { ...noAdmin, DATABASE_URL: undefined, GATEHOUSE_SECRET: undefined } });

  await test.step("the printed link creates the first admin", async () => {
    const [link] = await instance.waitForOutput(/http\S+\/setup\?token=\S+/);
    await page.goto(link);
    await createAccount(page, { ...owner, name: "Olga Berg" });
    await expect(page).toHaveURL(`${instance.url}/admin`);
  });

  await test.step("a colleague signs up", async () => {
    const ana = await newPage();
    await ana.goto(`${instance.url}/signup`);
    await createAccount(ana, { name: "Ana Ruiz", email: "ana@example.com", password: "thistle-harbour-92-kiln" });
    await expect(ana).toHaveURL(`${instance.url}/account`);
  });

  const authorization = await test.step("the admin adds an application", async () => {
    await open(page, "Applications");
    await button(page, "New application").click();
    await page.getByLabel("Name", { exact: true }).fill("reports");
    await button(page, "Create application").click();
    const value = (label) => page.getByRole("dialog").getByLabel(label, { exact: true }).inputValue();
    const credentials = `${await value("Client ID")}:${await value("Client secret")}`;
    await button(page, "Done").click();
    return `Basic ${btoa(credentials)}`;
  });

  async function anaMay(action, selector = "owner=built-in") {
    const data = ["built-in/ana", "reports", action];
    const reply = await request.post(`${instance.url}/api/enforce?${selector}`, { data, headers: { authorization } });
    return (await reply.json()).data;
  }
  expect(await anaMay("read")).toEqual([]);

  await test.step("and gives her a role, and the role a permission", async () => {
    await open(page, "Roles");
    await button(page, "New role").click();
    await page.getByLabel("Name", { exact: true }).fill("analyst");
    await button(page, "Create role").click();
    await button(page, "Add members").click();
    await pick(page, "Users", "Ana");
    await button(page, "Add to role").click();
    await expect(page.getByRole("table")).toContainText("Ana Ruiz");

    await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: "Permissions" }).click();
    await open(page, "New permission");
    await page.getByLabel("Name", { exact: true }).fill("read-reports");
    await page.getByLabel("Actions").fill("read");
    await page.getByLabel("Resources").fill("reports");
    await button(page, "Create permission").click();
    await expect(page.getByText("Allows the role analyst to read reports.")).toBeVisible();
  });

  expect(await anaMay("read")).toEqual([true]);
  expect(await anaMay("read", "permissionId=built-in/read-reports")).toEqual([true]);
  expect(await anaMay("delete")).toEqual([false]);
});
