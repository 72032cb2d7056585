import { button, expect, expectAccessible, screenshots, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

const field = (page, name) => page.getByRole("combobox", { name, exact: true });

test("an admin explains a denial, fixes it, is stopped by a saved test, overrides it and rolls back", async ({
  page,
  instance,
}) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const owner = org.name;
  const bea = `${owner}/bea`;
  await post("add-group", { owner, name: "support" });
  await post("add-user", { owner, name: "bea", groups: [`${owner}/support`] });
  await post("add-role", { owner, name: "editor", groups: [`${owner}/support`] });
  await post("add-permission", {
    owner,
    name: "reports",
    roles: [`${owner}/editor`],
    resources: ["report"],
    actions: ["read"],
  });

  /** What an application is told. */
  async function mayWrite() {
    const request = { data: [bea, "report", "write"], headers: { origin: instance.url } };
    return (await (await page.request.post(`/api/enforce?owner=${owner}`, request)).json()).data.includes(true);
  }
  const overrides = () =>
    query(
      instance,
      "select actor_name, object_name from audit_events where org_id = $1 and event = 'override-policy-test'",
      [org.id],
    );
  const answer = page.getByRole("region", { name: "Answer" });
  const preview = page.getByRole("region", { name: "Preview" });
  const listed = (name) => preview.getByRole("list", { name }).getByRole("listitem");

  const playground = await test.step("find why Bea is denied", async () => {
    await page.goto("/admin/workbench");
    await field(page, "Subject").click();
    await page.getByRole("option", { name: bea }).click();
    await field(page, "Resource").fill("report");
    await field(page, "Action").fill("write");
    await expect(answer).toContainText("editor may read this, not write");
    await expect(answer.getByRole("heading", { name: "Denied" })).toBeVisible();
    await expect(page).toHaveURL(/write/);
    return page.url();
  });

  await test.step("fix it, see the preview and save", async () => {
    await answer.getByRole("link", { name: "reports" }).click();
    await page.getByLabel("Actions").fill("write");
    await expect(listed("Access gained")).toHaveText([`${bea} can write report`]);
    await expect(listed("Access lost")).toHaveCount(0);
    expect(await mayWrite()).toBe(false);
    await button(page, "Save").click();
    await expect(page.getByText("Saved.", { exact: true })).toBeVisible();
    await expect(preview).toContainText("Make a change");
    expect(await mayWrite()).toBe(true);
  });

  await test.step("save the request as a test", async () => {
    await page.goto(playground);
    await expect(answer.getByRole("link")).toHaveText([/bea/, /group support/, /role editor/, /reports/]);
    await button(page, "Save as test").click();
    await page.getByRole("dialog").getByLabel("Name").fill("Support writes reports");
    await button(page, "Save test").click();
    await button(page, "Done").click();
  });

  await test.step("break the test and get stopped", async () => {
    await answer.getByRole("link", { name: "role editor" }).click();
    await page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name: "Settings" }).click();
    await button(page, "Remove support").click();
    await expect(listed("Broken tests")).toContainText(["Support writes reports"]);
    await expect(listed("Access lost")).toHaveCount(2);
    await button(page, "Save").click();
    await expect(page.getByRole("main").getByRole("alert")).toContainText("Support writes reports");
    expect(await mayWrite()).toBe(true);
    expect(await overrides()).toEqual([]);
    await expectAccessible(page);
    await screenshots(page, "workbench-stopped");
  });

  await test.step("override it, on the record", async () => {
    await page.getByLabel("Break these tests").check();
    await button(page, "Save").click();
    await expect(page.getByText("Saved.", { exact: true })).toBeVisible();
    expect(await mayWrite()).toBe(false);
    expect(await overrides()).toEqual([{ actor_name: `${owner}/ana`, object_name: "Support writes reports" }]);
  });

  await test.step("roll back", async () => {
    await page.goto("/admin/workbench/history");
    await page.getByRole("link", { name: "Restore revision" }).first().click();
    await expect(listed("Access gained").filter({ hasText: "write" })).toHaveText(`${bea} can write report`);
    await page.getByRole("button", { name: "Restore revision" }).click();
    await expect(page.getByRole("list", { name: "Revisions" }).getByRole("listitem").first()).toContainText("restored");
    expect(await mayWrite()).toBe(true);
    await page.goto("/admin/workbench/tests");
    await expect(page.getByText("The test passes")).toBeVisible();
  });
});
