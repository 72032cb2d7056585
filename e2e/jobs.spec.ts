import pg from "pg";
import { expect, expectAccessible, screenshots, test } from "./support";

test("an import survives a reload and a proxy's error page, and ends on its result", async ({
  page,
  owner,
  startInstance,
}) => {
  const { url, env } = await startInstance({ args: ["--demo"] });
  const database = new pg.Client(env.DATABASE_URL);
  await database.connect();
  try {
    const { rows } = await database.query("select id from rule_sets where name = 'orders-api'");
    await page.request.post(`${url}/api/login`, { data: owner });
    await page.goto(`${url}/admin/rule-sets/${rows[0].id}`);
    const dialog = page.getByRole("dialog");
    const buffer = Buffer.from("g, ines, night-shift\ng, joão, night-shift\n");

    await page.getByRole("button", { name: "Import", exact: true }).click();
    await dialog
      .getByLabel("File", { exact: true })
      .setInputFiles({ name: "policy.csv", mimeType: "text/csv", buffer });
    await dialog.getByRole("button", { name: "Preview" }).click();
    await expect(dialog).toContainText("would add 2 rules");
    await page.reload();
    await expect(dialog).toContainText("would add 2 rules");

    // The import waits for this lock, and so runs for as long as the test needs.
    await database.query("begin");
    await database.query("select from rule_sets where id = $1 for update", [rows[0].id]);
    await dialog.getByRole("button", { name: "Import rules" }).click();
    await expect(dialog.getByRole("progressbar", { name: "Working" })).toBeVisible();

    await page.route("**/api/watch-job?*", (route) => route.fulfill({ status: 502, body: "Bad gateway" }));
    await page.reload();
    await expect(dialog.getByRole("progressbar", { name: "Reconnecting" })).toBeVisible();
    await page.unrouteAll();
    await expect(dialog.getByRole("progressbar", { name: "Working" })).toBeVisible();
    await expectAccessible(page);
    await screenshots(page, "job-progress");

    await database.query("commit");
    await expect(dialog).toContainText("Added 2 rules");
    await dialog.getByRole("button", { name: "Done" }).click();
    await expect(page).not.toHaveURL(/import=/);
  } finally {
    await database.end();
  }
});
