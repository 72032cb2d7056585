import { startMailbox } from "@/test/smtp";
import { button, expect, expectAccessible, screenshots, tab, test } from "./support";

test("an owner founds an organization, its admin runs it, and it is deleted", async ({
  page,
  browser,
  owner,
  instance,
}) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/organizations");
  await button(page, "New organization").click();
  await page.getByLabel("Name", { exact: true }).fill("tidewater");
  await button(page, "Create organization").click();
  await page.getByLabel("Portal name").fill("Tidewater ID");
  await button(page, "Save portal").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  await page.getByText("A special character", { exact: true }).click();
  await button(page, "Save rules").click();
  await expect(page.getByText("Saved.")).toHaveCount(2);
  const address = await page.getByLabel("Sign-in address", { exact: true }).inputValue();
  await expectAccessible(page);
  await screenshots(page, "organization-settings");

  const password = "low tide at noon!";
  await page.request.post("/api/add-user", {
    data: { owner: "tidewater", name: "marina", password },
    headers: { origin: instance.url },
  });
  await tab(page, "Admins").click();
  await button(page, "Appoint an admin").click();
  await page.getByRole("combobox", { name: "User" }).fill("marina");
  await page.getByRole("option", { name: "marina" }).click();
  await button(page, "Appoint").click();
  await expect(button(page, "Remove marina")).toBeVisible();
  await screenshots(page, "organization-admins");

  const admin = await browser.newPage();
  await admin.goto(`${address}?next=/admin/organizations`);
  await expect(admin.getByText("Tidewater ID")).toBeVisible();
  await admin.getByLabel("Email or username").fill("marina");
  await admin.getByLabel("Password", { exact: true }).fill(password);
  await button(admin, "Sign in").click();
  await expect(admin.getByRole("checkbox", { name: "A special character" })).toBeChecked();
  await expect(button(admin, "Delete")).toHaveCount(0);

  const mailbox = await startMailbox();
  await tab(admin, "Mail").click();
  await admin.getByLabel("Host").fill("127.0.0.1");
  await admin.getByLabel("Port", { exact: true }).fill(new URL(mailbox.url).port);
  await admin.getByLabel("Encryption").selectOption("none");
  await admin.getByLabel("Sender's address").fill("id@tidewater.test");
  await button(admin, "Save").click();
  await admin.getByLabel("Send to").fill("marina@tidewater.test");
  await button(admin, "Send test mail").click();
  await expect(admin.getByText("The server took the mail.")).toBeVisible();
  expect((await mailbox.next("marina@tidewater.test")).from).toBe("id@tidewater.test");
  await screenshots(admin, "organization-mail");
  await Promise.all([mailbox.close(), admin.close()]);

  await tab(page, "Settings").click();
  await button(page, "Delete").click();
  await expect(page.getByRole("alertdialog")).toContainText("1 user");
  await expect(button(page, "Delete organization")).toBeDisabled();
  await page.getByLabel("Type tidewater to confirm").fill("tidewater");
  await button(page, "Delete organization").click();
  await expect(page.getByRole("heading", { name: "Organizations" })).toBeVisible();
  await expect(page.getByRole("link", { name: "tidewater" })).toHaveCount(0);
  await screenshots(page, "organizations");
  await page.goto(address);
  await expect(page.getByText("Sign-in is unavailable")).toBeVisible();
});
