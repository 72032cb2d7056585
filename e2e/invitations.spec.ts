import { expect, expectAccessible, screenshots, test } from "./support";
import { alertOf, passwordField } from "./support/portal";
import { signInToNewOrganization } from "./support/seed";

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function signUp(page) {
  await page.getByLabel("Name", { exact: true }).fill("Noor");
  await passwordField(page).fill("marble-otter-52-lantern");
  await press(page, "Create account");
}

test("an invited person joins a group by a mailed link, once", async ({ page, newPage, instance, mailbox }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const [application, email] = [`app-${org.name}`, `noor@${org.name}.example`];
  await post("add-application", { name: application, organization: org.name });
  await post("add-group", { owner: org.name, name: "sales" });

  await page.goto("/admin/applications");
  await page.getByRole("link", { name: application }).click();
  await page.getByRole("radio", { name: "By invitation" }).check();
  await press(page, "Save");
  await expect(page.getByText("Saved.")).toBeVisible();

  await page.goto("/admin/invitations");
  await press(page, "Invite by email");
  await page.getByRole("textbox", { name: "Email" }).fill(email);
  await page.getByRole("combobox", { name: "Groups to join" }).fill("sales");
  await page.getByRole("option", { name: "sales" }).click();
  await screenshots(page, "invitation-new");
  await press(page, "Send invitation");
  await expect(page.getByRole("heading", { name: email })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "invitation");
  const code = await page.getByLabel("Code", { exact: true }).inputValue();

  const [noor, latecomer] = [await newPage(), await newPage({ javaScriptEnabled: false })];
  await latecomer.goto(`/signup/${application}?invitationCode=wrong`);
  await expect(alertOf(latecomer)).toContainText("not valid");
  await screenshots(latecomer, "invitation-code");
  await latecomer.getByLabel("Invitation code").fill(code);
  await press(latecomer, "Continue");
  await expect(latecomer.getByLabel("Email")).toHaveValue(email);

  const [link] = (await mailbox.next(email, /invited/)).links;
  // A mail scanner gets there first.
  expect((await noor.request.get(link)).ok()).toBe(true);
  await noor.goto(link);
  await signUp(noor);
  await expect(noor).toHaveURL(/\/account/);
  await signUp(latecomer);
  await expect(alertOf(latecomer)).toContainText("used up");

  await page.goto("/admin/invitations");
  await expect(page.getByRole("row", { name: email })).toContainText("1 of 1");
  await screenshots(page, "invitations");
  await page.goto("/admin/groups");
  await expect(page.getByRole("link", { name: "sales" })).toContainText("1 member");
});
