import { expect, expectAccessible, screenshots, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

test("an admin finds a link, and can remove it once its user has a password", async ({ page, instance }) => {
  const { org, user, post } = await signInToNewOrganization(page, instance, "admin");
  await post("add-application", { owner: "admin", organization: org.name, name: `wiki-${org.name}` });
  await query(
    instance,
    `with added as (
       insert into providers (org_id, name, type, client_id, sealed_secret)
       select $1, type, type, 'id', 'sealed' from unnest('{github,google}'::text[]) type returning id, type
     ), offered as (
       insert into application_providers (application_id, provider_id)
       select a.id, added.id from added, applications a where a.org_id = $1
     )
     insert into identities (org_id, user_id, provider_id, upstream_id, username, created_at, refreshed_at, last_used_at)
     select $1, $2, id, '4711', 'anaruiz', now(), now(), now() from added where type = 'github'`,
    [org.id, user.id],
  );
  const dialog = page.getByRole("alertdialog");
  async function unlink() {
    await page.getByRole("button", { name: "Unlink GitHub from Ana Ruiz" }).click();
    await dialog.getByRole("button", { name: "Unlink" }).click();
  }

  await page.goto("/admin/linked-accounts?q=4711");
  await expect(page.getByRole("row", { name: "Ana Ruiz" })).toContainText("GitHub");
  await expectAccessible(page);
  await screenshots(page, "linked-accounts");
  await unlink();
  await expect(dialog).toContainText("only way to sign in");

  await page.goto("/account");
  await expect(page.getByRole("button", { name: "Link Google" })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "account-links");
  await page.getByLabel("New password", { exact: true }).fill("marble-otter-52-lantern");
  await page.getByRole("button", { name: "Set password" }).click();
  await expect(page.getByText("Password set.")).toBeVisible();

  await page.goto("/admin/linked-accounts");
  await page.getByRole("table").getByRole("link", { name: "Ana Ruiz" }).click();
  await expect(page.getByText("Id 4711")).toBeVisible();
  await screenshots(page, "user-links");
  await unlink();
  await expect(page.getByText("None yet.")).toBeVisible();
});
