import { expect, test } from "./support";
import { expectAccessible, screenshots } from "./support/page-checks";
import { signInToNewOrganization } from "./support/seed";

test("the timeline shows what changed, and a revision is restored after its preview", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const owner = org.name;
  const revisions = page.getByRole("list", { name: "Revisions" }).getByRole("listitem");
  await page.goto("/admin/workbench/history");
  await expect(page.getByText("No revisions yet")).toBeVisible();

  const reports = { owner, name: "reports", resources: ["report"], actions: ["read"], roles: [`${owner}/editor`] };
  await post("add-role", { owner, name: "editor", users: [`${owner}/ana`], isEnabled: true });
  await post("add-permission", { ...reports, effect: "Allow", isEnabled: true });
  await post(`update-permission?id=${owner}/reports`, { ...reports, actions: ["write"] });
  await post("delete-role", { owner, name: "editor" });
  await page.reload();
  await expect(revisions).toHaveCount(4);
  await expect(revisions.nth(1)).toContainText("ana changed the permission reports");
  await expect(revisions.nth(1).getByRole("deletion")).toHaveText("− read");
  await expect(revisions.nth(1).getByRole("insertion")).toHaveText("+ write");
  await expectAccessible(page);
  await screenshots(page, "history");

  await page.getByRole("link", { name: "added the permission reports" }).click();
  await expect(page.getByRole("heading", { name: "Revision 2" })).toBeVisible();
  await screenshots(page, "history-revision");
  await page.getByRole("link", { name: "Restore", exact: true }).click();
  await expect(page.getByRole("region", { name: "Preview" })).toContainText(`${owner}/ana`);
  await expect(page.getByText("Role editor Returns")).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "history-restore");

  // A change that the preview did not know of stops the restore, and joins the preview.
  await post("add-role", { owner, name: "late" });
  const restore = page.getByRole("button", { name: "Restore revision 2" });
  await restore.click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("changed meanwhile");
  await expect(page.getByText("Role late Is deleted")).toBeVisible();
  await restore.click();
  await expect(revisions.first()).toContainText("restored revision 2");

  await page.getByRole("link", { name: "Restore revision 2" }).click();
  await expect(page.getByText("There is nothing to restore")).toBeVisible();
});
