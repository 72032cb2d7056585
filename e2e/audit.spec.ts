import { expect, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

test("an event tells who changed which fields, and from where", async ({ page, instance, clientAddress }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  await page.goto("/admin/audit");
  await expect(page.getByText("No events yet")).toBeVisible();

  for (const displayName of ["Acme", "<b>Acme</b>"])
    await post(`update-organization?id=admin/${org.name}`, { displayName });
  await page.reload();
  await page.getByRole("link", { name: "ana changed the organization" }).first().click();
  await expect(page.getByRole("definition").filter({ hasText: clientAddress })).toBeVisible();
  const field = page.getByRole("listitem").filter({ hasText: "displayName" });
  await expect(field.getByRole("paragraph")).toHaveText([/^Before\s*Acme$/, /^After\s*<b>Acme<\/b>$/]);

  await page.getByRole("link", { name: "History of this organization" }).click();
  await expect(page.getByText("1–2 of 2")).toBeVisible();
});

test("search, filter, order and page live in the address", async ({ page, instance }) => {
  const { org } = await signInToNewOrganization(page, instance, "auditor");
  await query(
    instance,
    `insert into audit_events (org_id, event, at, actor_kind, actor_name, object_kind, object_id, object_name)
     select $1, case when n = 30 then 'delete-role' else 'add-role' end, now(), 'system', 'system', 'role', n, 'role-' || n
     from generate_series(1, 30) n`,
    [org.id],
  );
  const firstRow = page.getByRole("row").nth(1);
  const search = page.getByRole("searchbox");
  await page.goto("/admin/audit");
  await expect(firstRow).toContainText("role-30");

  await page.getByRole("link", { name: "When" }).click();
  await expect(page.getByRole("columnheader", { name: "When" })).toHaveAttribute("aria-sort", "ascending");
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.getByText("26–30 of 30")).toBeVisible();
  await expect(firstRow).toContainText("role-26");

  await search.fill("role-3");
  await expect(page).toHaveURL("/admin/audit?sort=at&order=asc&q=role-3");
  await page.getByRole("combobox", { name: "Event" }).selectOption("delete-role");
  await expect(page.getByText("1–1 of 1")).toBeVisible();

  await search.fill("nobody");
  await expect(page.getByText("No matches")).toBeVisible();
  await page.reload();
  await expect(search).toHaveValue("nobody");
  await page.getByRole("link", { name: "Clear search and filters" }).click();
  await expect(page.getByText("1–25 of 30")).toBeVisible();
  await expect(search).toHaveValue("");
});
