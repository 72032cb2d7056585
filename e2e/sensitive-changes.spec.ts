import { expect, expectAccessible, screenshots, test } from "./support";
import { query } from "./support/seed";

test("an admin signs in again, and resets the factors of someone who lost her phone", async ({
  page,
  instance,
  mailbox,
  owner,
}) => {
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const post = async (route: string, data: object) =>
    expect(await (await page.request.post(`/api/${route}`, { data })).json()).toMatchObject({ status: "ok" });
  await post("login", owner);
  await post("add-user", { owner: "built-in", name: "lotte", id: "lotte", email: "lotte@example.com" });
  await query(instance, "insert into authenticators (user_id, sealed_secret, created_at) values ('lotte', '', now())");
  await query(instance, "update sessions set authenticated_at = now() - interval '1 hour'");

  await page.goto("/admin/users/lotte");
  await screenshots(page, "user-factors");
  await press("Reset factors");
  await press("Remove all factors");
  await expect(page.getByRole("alertdialog").getByRole("alert")).toContainText("needs a recent sign-in");
  await expectAccessible(page);
  await screenshots(page, "user-factors-stale");

  await page.getByRole("link", { name: "Sign in again" }).click();
  await page.getByLabel("Email or username").fill(owner.email);
  await page.getByLabel("Password", { exact: true }).fill(owner.password);
  await press("Sign in");
  await expect(page).toHaveURL(/\/admin\/users\/lotte/);
  await page.waitForLoadState("networkidle");
  await press("Reset factors");
  await press("Remove all factors");
  await expect(page.getByText("No authenticator app or passkey is set up.")).toBeVisible();
  expect((await mailbox.next("lotte@example.com")).subject).toBe("Your two-step sign-in was reset");
});
