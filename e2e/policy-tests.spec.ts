import { text } from "node:stream/consumers";
import { expect, test } from "./support";
import { expectAccessible, screenshots } from "./support/page-checks";
import { query, signInToNewOrganization } from "./support/seed";

test("saved tests show their results, and can be changed, downloaded and deleted", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const ana = `${org.name}/ana`;
  await page.goto("/admin/workbench/tests");
  await expect(page.getByText("No tests yet")).toBeVisible();

  const grant = { users: [ana], resources: ["report"], actions: ["read"], effect: "Allow", isEnabled: true };
  await post("add-permission", { owner: org.name, name: "reading", ...grant });
  for (const action of ["read", "write"]) {
    await query(
      instance,
      `insert into policy_tests (org_id, name, selector, request, expected) values ($1, $2, '{"kind":"all"}', $3, true)`,
      [org.id, `Ana may ${action} reports`, JSON.stringify([ana, "report", action])],
    );
  }
  await page.reload();
  await expect(page.getByText("1 of 2 tests fails")).toBeVisible();
  await expect(page.getByRole("row").nth(1)).toContainText("Should be allowed, is denied");
  await expectAccessible(page);
  await screenshots(page, "policy-tests");

  await page.getByRole("button", { name: "Expect the other answer for Ana may write reports" }).click();
  await page.getByRole("button", { name: "Expect denied" }).click();
  await expect(page.getByText("All 2 tests pass")).toBeVisible();

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "All permissions", exact: true }).click();
  expect(await text(await (await download).createReadStream())).toContain(`deny,Ana may write reports,${ana},report`);

  await page.getByRole("button", { name: "Delete Ana may write reports" }).click();
  await page.getByRole("button", { name: "Delete test" }).click();
  await expect(page.getByText("The test passes")).toBeVisible();
});

test("a logged denial opens in the playground", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  await page.goto("/admin/workbench/decisions");
  await expect(page.getByRole("heading", { name: "The log is off" })).toBeVisible();
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("dialog").getByText("Denials", { exact: true }).click();
  await screenshots(page, "decision-log-settings");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("heading", { name: "Logging every denial" })).toBeVisible();

  const request = [`${org.name}/ana`, "<b>payroll</b>", "read"];
  await post(`enforce?owner=${org.name}`, request);
  await expect.poll(() => query(instance, "select from decision_log where org_id = $1", [org.id])).toHaveLength(1);
  await page.reload();
  await expect(page.getByRole("row").nth(1)).toContainText("Denied");
  await expectAccessible(page);
  await screenshots(page, "decision-log");

  await page.getByRole("link", { name: "<b>payroll</b>" }).click();
  await expect(page).toHaveURL((url) => url.searchParams.get("request") === JSON.stringify(request));
});
