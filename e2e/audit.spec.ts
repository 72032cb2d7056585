import { text } from "node:stream/consumers";
import { expect, test } from "./support";
import { expectAccessible, screenshots } from "./support/page-checks";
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

test("the overview charts two weeks, and the log exports what its filters keep", async ({ page, instance }) => {
  const { org, user } = await signInToNewOrganization(page, instance, "auditor");
  await page.goto("/admin");
  await expect(page.getByText("Nobody has signed in.")).toBeVisible();
  await query(
    instance,
    `insert into audit_events (org_id, event, at, actor_kind, actor_name, object_kind, object_id, object_name)
     select $1, case when n % 4 = 0 then 'login-failed' else 'login' end, now() - n * n / 150 * interval '1 day',
       'anonymous', '', 'user', case when n < 9 then $2 else 'other' end, case when n < 9 then '=ana' else 'bo' end
     from generate_series(1, 40) n`,
    [org.id, user.id],
  );
  await page.reload();
  await expect(page.getByRole("region", { name: "Sign-ins", exact: true }).getByRole("paragraph")).toHaveText("30");
  await expectAccessible(page);
  await screenshots(page, "overview-charts");

  await page.getByRole("link", { name: "Failed sign-ins" }).click();
  await expect(page.getByText("1–10 of 10")).toBeVisible();
  await page.getByRole("button", { name: "Person and time" }).click();
  await page.getByRole("combobox", { name: "Person" }).click();
  await page.getByRole("option", { name: "ana" }).click();
  await page.getByLabel("From").fill("2020-01-01T00:00");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByText("1–2 of 2")).toBeVisible();

  await page.getByRole("button", { name: "Export CSV" }).click();
  await expect(page).toHaveURL(/export=/);
  await page.reload();
  await expect(page.getByText("The file holds 2 events.")).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "audit-export");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download" }).click(),
  ]);
  expect((await text(await download.createReadStream())).match(/"login-failed".*"'=ana"/g)).toHaveLength(2);
});

test("every kind of object has a History tab", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const modelText = [
    "[request_definition]\nr = sub, obj, act",
    "[policy_definition]\np = sub, obj, act",
    "[policy_effect]\ne = some(where (p.eft == allow))",
    "[matchers]\nm = r.sub == p.sub",
  ].join("\n");
  const kinds = [
    ["user", "users", { email: "sample@example.com" }],
    ["group", "groups"],
    ["role", "roles"],
    ["permission", "permissions", { users: [`${org.name}/ana`], resources: ["wiki"], actions: ["read"] }],
    ["model", "models", { modelText }],
    ["enforcer", "rule-sets", { model: `${org.name}/sample` }],
    ["provider", "providers", { category: "OAuth", type: "GitHub", clientId: "id", clientSecret: "secret" }],
    ["cert", "keys", { cryptoAlgorithm: "ES256" }],
    ["application", "applications", { owner: "admin", organization: org.name, name: `app-${org.name}` }],
  ] as const;
  for (const [noun, folder, fields] of kinds) {
    await post(`add-${noun}`, { owner: org.name, name: "sample", ...fields });
    const added = "select object_id from audit_events where org_id = $1 and event = $2 order by id desc";
    const [{ object_id: id }] = await query(instance, added, [org.id, `add-${noun}`]);
    await page.goto(`/admin/${folder}/${id}`);
    await page.getByRole("link", { name: "History", exact: true }).click();
    await expect(page.getByRole("table", { name: "History" })).toContainText(`add-${noun}`);
  }
  await expectAccessible(page);
  await screenshots(page, "history");
});
