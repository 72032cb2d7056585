import { expect, expectAccessible, noAdmin, screenshots, test } from "./support";
import { createAccount } from "./support/portal";

test("the printed link creates the first admin, once", async ({ page, newPage, startInstance, owner }) => {
  const instance = await startInstance({ env: noAdmin });
  const [link] = await instance.waitForOutput(/http\S+\/setup\?token=\S+/);
  for (const [address, heading, name] of [
    [instance.url, "Finish setting up", "setup-needed"],
    [`${link}x`, "This link is wrong or has expired", "setup-wrong"],
    [link, "Create the first admin", "setup"],
  ]) {
    await page.goto(address);
    await expect(page.getByRole("heading", { name: heading })).toBeVisible();
    await expectAccessible(page);
    await screenshots(page, name);
  }

  const rival = await newPage({ javaScriptEnabled: false });
  await rival.goto(link);
  await createAccount(page, { ...owner, name: "Olga Berg" });
  await expect(page).toHaveURL(`${instance.url}/admin`);
  await expect(page.getByRole("link", { name: "Audit log" }).first()).toBeVisible();

  await createAccount(rival, { ...owner, name: "Rival", email: "rival@example.com" });
  await expect(rival.getByRole("heading", { name: "Setup is complete" })).toBeVisible();
  expect(await rival.context().cookies()).toEqual([]);
  await page.goto(link);
  await expectAccessible(page);
  await screenshots(page, "setup-done");
});
