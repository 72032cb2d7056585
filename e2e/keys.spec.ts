import { generateKeyPairSync, X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { expect, expectAccessible, screenshots, test } from "./support";

test("a key is supplied, downloaded, copied and rotated", async ({ page, owner }) => {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/keys");
  await expect(page.getByRole("link", { name: "cert-default" })).toBeVisible();
  await screenshots(page, "keys");
  await page.getByRole("button", { name: "New key" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Name", { exact: true }).fill("cert-billing");
  await dialog.getByText("Use a key you already have").click();
  await dialog.getByLabel("Private key").fill("not a key");
  await dialog.getByRole("button", { name: "Create key" }).click();
  await expect(dialog.getByRole("alert")).toContainText("The private key cannot be read");
  await dialog.getByLabel("Private key").fill(privateKey.export({ type: "pkcs8", format: "pem" }).toString());
  await dialog.getByRole("button", { name: "Create key" }).click();

  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download PEM" }).click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe("cert-billing.pem");
  const pem = await readFile(await download.path(), "utf8");
  expect(new X509Certificate(pem).checkPrivateKey(privateKey)).toBe(true);
  const line = await page.getByRole("textbox", { name: "One line for a .env file" }).inputValue();
  expect(JSON.parse(`"${line}"`)).toBe(pem.trim());

  await page.getByRole("button", { name: "Rotate" }).click();
  await expect(dialog).toContainText("Casdoor's SDKs pin the certificate");
  await screenshots(page, "key-rotate");
  await dialog.getByLabel("Start signing").selectOption("0");
  await dialog.getByRole("button", { name: "Rotate key" }).click();
  await expect(page.getByRole("heading", { name: "Previous certificates" })).toBeVisible();
  await page.getByRole("button", { name: "Rotate", exact: true }).click();
  await dialog.getByRole("button", { name: "Rotate key" }).click();
  await expect(page.getByRole("heading", { name: "Next certificate" })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "key");
});
