import { expect, expectAccessible, screenshots, test } from "./support";

test("an owner sees what is running, pauses a task and runs it by hand", async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin");
  await page.getByRole("link", { name: "System", exact: true }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "scheduler" })).toContainText("Healthy");
  await expect(page.getByRole("table", { name: "Queue" })).toContainText("mail");

  const task = page.getByRole("listitem").filter({ hasText: "Prune old records" });
  await expect(task).toContainText("Nothing was old enough.");
  await expectAccessible(page);
  await screenshots(page, "system");

  await task.getByRole("button", { name: "Settings" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Days to keep audit events").fill("-1");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(dialog.getByRole("alert")).toContainText("Enter a whole number from 0 to 36,500.");
  await screenshots(page, "system-settings");
  await dialog.getByLabel("Days to keep audit events").fill("90");
  await dialog.getByLabel("Run on schedule").uncheck();
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(task).toContainText("None while paused");

  const lastRun = task.locator("time");
  const before = await lastRun.getAttribute("datetime");
  await task.getByRole("button", { name: "Run now" }).click();
  await expect(lastRun).not.toHaveAttribute("datetime", before ?? "");
  await task.getByRole("button", { name: "Settings" }).click();
  await expect(dialog.getByLabel("Days to keep audit events")).toHaveValue("90");
});
