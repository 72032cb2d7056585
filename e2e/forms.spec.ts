import { expect, test } from "./support";
import { signInToNewOrganization } from "./support/seed";

test("a refused form keeps its input, and a saved one shows what was stored", async ({ page, instance }) => {
  const { user } = await signInToNewOrganization(page, instance, "admin");
  const [username, email] = ["Username", "Email"].map((label) => page.getByLabel(label, { exact: true }));
  const save = page.getByRole("button", { name: "Save profile" });
  await page.goto(`/admin/users/${user.id}`);

  await username.fill("a/b");
  await email.fill("ANA@Example.org");
  await save.click();
  await expect(username).toBeFocused();
  await expect(username).toHaveAccessibleDescription(await page.getByRole("main").getByRole("alert").innerText());
  await expect(email).toHaveValue("ANA@Example.org");

  await username.fill("ana");
  await username.press("Enter");
  await expect(email).toHaveValue("ana@example.org");
  await expect(save).toBeFocused();
});
