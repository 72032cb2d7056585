import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { TOTP } from "otpauth";
import { expect, expectAccessible, screenshots, test } from "./support";
import { alertOf, signIn } from "./support/portal";
import { signInToNewOrganization } from "./support/seed";

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const shownCodes = (page: Page) => page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");

test("someone sets up an app, signs in with it and with a recovery code, then removes it", async ({
  page,
  newPage,
  instance,
}) => {
  const name = `kim-${randomBytes(3).toString("hex")}`;
  const kim = { email: `${name}@example.com`, password: "a long walk by the river" };
  const { post } = await signInToNewOrganization(await newPage(), instance, "owner");
  await post("add-user", { owner: "built-in", name, emailVerified: true, ...kim });
  async function signInAfresh() {
    await page.context().clearCookies();
    await page.goto("/account");
    await signIn(page, kim);
  }
  async function enter(label: string, code: string, button = "Continue") {
    await page.getByLabel(label, { exact: true }).fill(code);
    await press(page, button);
  }

  await signInAfresh();
  await press(page, "Set up an authenticator app");
  await press(page, "Show QR code");
  const key = page.getByRole("group", { name: "Key" }).locator("code");
  const abandoned = await key.innerText();
  await press(page, "Start again");
  await expect(key).not.toHaveText(abandoned);
  const app = new TOTP({ secret: (await key.innerText()).replaceAll(" ", "") });
  await enter("Code from the app", "12345", "Turn on");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("incorrect");
  await expectAccessible(page);
  await screenshots(page, "authenticator-key");

  const first = app.generate();
  await enter("Code from the app", first, "Turn on");
  await expect(shownCodes(page)).toHaveCount(10);
  const codes = await shownCodes(page).allInnerTexts();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("dialog").getByRole("link", { name: "Download" }).click(),
  ]);
  expect((await readFile(await download.path(), "utf8")).trim().split("\n")).toEqual(codes);
  await expectAccessible(page);
  await screenshots(page, "recovery-codes");
  await press(page, "Done");
  await expect(page.getByText("10 left")).toBeVisible();

  await signInAfresh();
  await enter("Code from the app", first);
  await expect(alertOf(page)).toContainText("used already");
  await enter("Code from the app", app.generate({ timestamp: Date.now() + 30_000 }).replace(/^.../, "$& "));
  await expect(page.getByText("10 left")).toBeVisible();

  await signInAfresh();
  await page.getByRole("link", { name: "Use a recovery code" }).click();
  await enter("Recovery code", codes[0]);
  await expect(page.getByText("9 left")).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "account-two-step");

  await press(page, "New codes");
  await press(page, "Make new codes");
  await expect(shownCodes(page)).toHaveCount(10);
  expect(await shownCodes(page).allInnerTexts()).not.toContain(codes[1]);
  await press(page, "Done");
  await press(page, "Remove the authenticator app");
  await press(page, "Remove app");
  await expect(page.getByText("Not set up")).toBeVisible();
  await signInAfresh();
  await expect(page.getByText("Not set up")).toBeVisible();
});
